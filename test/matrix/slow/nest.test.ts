import { PROGRAM } from '../../support/far-type';
import { Consumer, checkHost, checkWatcher } from '../consumer';

/** Nest builds the template's controller from the decorators' metadata, and typekey builds the rest. */
const MAIN = `${PROGRAM['src/main.ts'].replace(/console\.log.*/, '')}
import { NestFactory } from '@nestjs/core';
import { AppController } from './app.controller.js';
import { AppModule } from './app.module.js';

void NestFactory.createApplicationContext(AppModule, { logger: false }).then((context) => {
  if (context.get(AppController).getHello() === 'Hello World!') console.log(\`\${label}=\${key}\`);
});
`;
const ERRORS = {
  refusal: /service\.ts\S*6\S*\d.*typekey\(unresolved-type\)/,
  missing: /main\.ts\S*6\S*\d.*typekey\(missing-binding\)/,
};

describe('Nest 11', () => {
  let app: Consumer;
  beforeAll(() => {
    app = Consumer.fromTemplate('@nestjs/cli@11 new app --skip-install --skip-git -p npm --strict');
    expect(app.read('tsconfig.json')).toContain('"emitDecoratorMetadata": true');
    expect(app.succeeds('typekey init')).not.toMatch(/Scripts? .*"(build|start|test)"/);
    app.succeeds('npm install --prefer-offline --no-audit --no-fund');
  });
  beforeEach(() => void app.write({ ...PROGRAM, 'src/main.ts': MAIN }));

  test('nest build', () => checkHost(app, 'npm run build && npm run start:prod', ERRORS));
  test('nest start --watch', () => checkWatcher(app, 'nest start --watch', undefined, ERRORS.missing));
  test("the template's own tests", () => expect(app.succeeds('npm test && npm run test:e2e')).toMatch(/1 passed.*1 passed/s));
});

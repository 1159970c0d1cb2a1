import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { createInjector } from 'typekey';
import { InjectorProvider } from 'typekey/react';
import { App } from './app.js';
import { rules } from './rules.js';

const injector = createInjector(rules);

createRoot(document.querySelector('main')!).render(
  <StrictMode>
    <InjectorProvider injector={injector}>
      <App />
    </InjectorProvider>
  </StrictMode>,
);

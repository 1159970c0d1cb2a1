import { win32 } from 'node:path';
import { joinPaths } from '../../transformer/analysis/paths';

test.each(['//server/share/app/src', 'C:/app/src', '/app/src'])(
  'on Windows, a path joined to %s leads to its files',
  (folder) => {
    expect(win32.relative(joinPaths(folder, './'), `${folder}/plugins/a.ts`)).toBe('plugins\\a.ts');
    expect(win32.relative(joinPaths(`${folder}/deep`, '../', 'plugins'), `${folder}/plugins/a.ts`)).toBe('a.ts');
  },
);

import type { ReactElement } from 'react';
import { RulesProvider, useInject } from 'typekey/react';
import { List } from './lists.js';
import { Panel } from './panel.js';
import type { Expense, Task } from './rules.js';
import { panelRules } from './tally.js';

export function App(): ReactElement {
  const tasks = useInject<List<Task>>();
  const expenses = useInject<List<Expense>>();
  return (
    <>
      <RulesProvider rules={panelRules}>
        <Panel list={tasks} />
      </RulesProvider>
      <RulesProvider rules={panelRules}>
        <Panel list={expenses} />
      </RulesProvider>
    </>
  );
}

// The results as Markdown tables, and as a chart.
import os from 'node:os';
import { GRAPHS } from './graphs.mjs';
import { LIBRARIES } from './libraries.mjs';

const SCENARIOS = Object.keys(GRAPHS);
const figure = (value) => (value === undefined ? 'n/a' : Number(value.toPrecision(value < 100 ? 2 : 3)).toLocaleString('en'));
const table = (head, rows) =>
  [head, head.map((_, index) => (index ? '--:' : '---')), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
const ratio = (a, b) => `${(a / b).toFixed(2)}×`;

function speedTables(speed) {
  const { 'hand-written': byHand, typekey } = speed;
  const times = Object.entries(speed).map(([library, own]) => [
    library,
    ...SCENARIOS.map((each) => figure(own[each] && own[each] / (each === 'cold' ? 1e6 : 1))),
  ]);
  const against = (title, base) => (library) => [
    `${library} ÷ ${title}`,
    ...SCENARIOS.map((each) => (speed[library][each] ? ratio(speed[library][each], base[each]) : '')),
  ];
  const ratios = [
    ...[
      'typekey',
      'typekey, with a call',
      'typekey, forAll',
      'typekey, inject()',
      'typekey, compiled',
      'typekey, compiled, inject()',
    ]
      .filter((each) => speed[each])
      .map(against('hand-written', byHand)),
    ...['typekey, forAll', 'typekey, after 1,000 keys'].filter((each) => speed[each]).map(against('typekey', typekey)),
  ];
  return [
    table(['Time', ...SCENARIOS.map((each) => `${each}, ${each === 'cold' ? 'ms' : 'ns'}`)], times),
    table(['Ratio', ...SCENARIOS], ratios),
  ];
}

const comparison = (title, rows, unit = 'ms') =>
  table(
    [title, `with typekey, ${unit}`, `without, ${unit}`, 'ratio'],
    Object.entries(rows).map(([name, { typekey, plain }]) => [name, figure(typekey), figure(plain), ratio(typekey, plain)]),
  );

export function tablesOf({ speed, scaling, servers, building, checking, editing, size }) {
  return [
    `Node ${process.versions.node}, ${os.availableParallelism()} cores of ${os.cpus()[0].model.trim()}.`,
    ...(speed ? speedTables(speed) : []),
    scaling &&
      table(
        ['10,000 ÷ 1,000', 'time', 'memory'],
        scaling.map(({ kind, time, memory }) => [kind, ratio(time, 1), ratio(memory, 1)]),
      ),
    servers && comparison('Server', servers, 'requests/s'),
    building && comparison('1,000 files', building),
    checking &&
      table(
        ['A strict build ÷ one without typekey', 'time', 'memory'],
        checking.map(({ name, time, memory }) => [name, ratio(time, 1), ratio(memory, 1)]),
      ),
    editing && comparison('After an edit, in 1,000 files', editing),
    size &&
      table(
        ['Bytes', 'linked', 'compiled'],
        Object.entries(size).map(([name, both]) => [name, ...both.map((each) => each.toLocaleString('en'))]),
      ),
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** The text of the page, with `tables` between its two marks. */
export function withFigures(page, tables) {
  const block = /(?<=<!-- figures -->).*(?=<!-- \/figures -->)/s;
  if (!block.test(page)) throw new Error('The figures were not saved: the page lacks <!-- figures --> or <!-- /figures -->.');
  return page.replace(block, () => `\n${tables}\n`);
}

/** A panel for each scenario, and in it a bar for each library: its time over the hand-written one, on a log scale. */
export function chartOf(speed) {
  const libraries = Object.keys(LIBRARIES).filter((name) => name !== 'hand-written');
  const [width, height, left] = [300, 40 + 18 * libraries.length, 120];
  const panels = SCENARIOS.map((scenario, panel) => {
    const bars = libraries.map((library, row) => {
      const times = speed[library][scenario] / speed['hand-written'][scenario];
      const length = times ? 2 + 32 * Math.max(0, Math.log10(times)) : 0;
      const y = 36 + 18 * row;
      return `<text x="${left - 6}" y="${y}" text-anchor="end">${library}</text>
<rect x="${left}" y="${y - 10}" width="${length.toFixed(1)}" height="12" fill="${library.startsWith('typekey') ? '#1551b0' : '#b4bcc9'}"/>
<text x="${(left + length + 4).toFixed(1)}" y="${y}">${times ? `${figure(times)}×` : 'n/a'}</text>`;
    });
    const place = `translate(${(panel % 3) * width} ${30 + Math.floor(panel / 3) * height})`;
    return `<g transform="${place}"><text x="${left}" y="16" font-weight="bold">${scenario}</text>\n${bars.join('\n')}</g>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${3 * width + 20}" height="${2 * height + 30}" font-family="sans-serif" font-size="12" fill="#1c2330">
<rect width="100%" height="100%" fill="#fff"/>
<text x="12" y="20">Time as a multiple of hand-written code, on a log scale. Shorter is faster.</text>
${panels.join('\n')}
</svg>
`;
}

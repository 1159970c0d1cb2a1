/// <reference lib="dom" />
import type { Fold, Unfolded } from './folding.js';
import type { Box, Layout } from './layout.js';
import type { Vertex, View } from './view.js';

/**
 * The script of the page. Its source is what goes there, so it uses nothing around it. Text from the program only ever
 * becomes `textContent`.
 */
export function showGraphs(
  views: readonly View[],
  layOut: (nodes: readonly Vertex[], positions: number[]) => Layout,
  fold: (nodes: readonly Vertex[], path: readonly number[]) => (Fold | Unfolded)[],
): void {
  /** More keys than this are too small to read: the whole opens folded, and a focus shows only a key's neighbours. */
  const MOST_DRAWN = 60;
  const COLOURS = ['#cfe3ff', '#d3f2d1', '#ffe6b8', '#ead7ff', '#c9f1f0', '#ffd9ec', '#e8e3c5'];
  const byId = <E extends Element>(id: string): E => document.getElementById(id) as unknown as E;
  const canvas = byId<SVGSVGElement>('canvas');
  const scene = byId<SVGGElement>('scene');
  const search = byId<HTMLInputElement>('search');
  const chooser = byId<HTMLSelectElement>('injector');
  const details = byId('details');
  const camera = { x: 0, y: 0, zoom: 1 };
  let view = views[0]!;
  /** What each box that is drawn stands for. */
  let shown: readonly (Fold | Unfolded)[] = [];
  let dependents: number[][] = [];
  let scopes: string[] = [];

  function add(parent: Element, tag: string, attributes: Record<string, string | number> = {}, text = ''): Element {
    const element = document.createElementNS(parent.namespaceURI, tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
    element.textContent = text;
    return parent.appendChild(element);
  }

  const colourOf = (scope = 'Transient'): string =>
    scope === 'Transient' ? '#ffffff' : COLOURS[scopes.indexOf(scope) % COLOURS.length]!;
  const aim = (): void => scene.setAttribute('transform', `translate(${camera.x} ${camera.y}) scale(${camera.zoom})`);

  function zoomBy(factor: number, x = canvas.clientWidth / 2, y = canvas.clientHeight / 2): void {
    Object.assign(camera, { x: x - (x - camera.x) * factor, y: y - (y - camera.y) * factor, zoom: camera.zoom * factor });
    aim();
  }

  /** Shows all that is drawn; or, if that would be too small to read, what lies around `centre`. */
  function fit(centre?: Box): void {
    const whole = scene.getBBox();
    const zoom = Math.min(1.25, canvas.clientWidth / (whole.width + 60), canvas.clientHeight / (whole.height + 60));
    const target = centre && zoom < 0.4 ? centre : whole;
    camera.zoom = target === whole ? zoom : 0.8;
    /** Centres the target, as far as that leaves no empty space at an edge. */
    const offset = (room: number, start: 'x' | 'y', size: 'width' | 'height'): number => {
      const centred = (box: Box | DOMRect): number => room / 2 - (box[start] + box[size] / 2) * camera.zoom;
      const slack = Math.max(0, (whole[size] * camera.zoom - room) / 2 + 20);
      return Math.min(centred(whole) + slack, Math.max(centred(whole) - slack, centred(target)));
    };
    camera.x = offset(canvas.clientWidth, 'x', 'width');
    camera.y = offset(canvas.clientHeight, 'y', 'height');
    aim();
  }

  /** `focused` and `centre` are positions among `nodes`. */
  function draw(nodes: readonly (Fold | Unfolded)[], positions: number[], focused?: number, centre = focused): void {
    const { boxes, arrows } = layOut(nodes, positions);
    shown = positions.map((position) => nodes[position]!);
    scene.replaceChildren();
    for (const { from, to, lazy, path } of arrows)
      add(scene, 'path', { class: `edge${lazy ? ' lazy' : ''}${focused === from || focused === to ? ' near' : ''}`, d: path });
    for (const { position, x, y, width, height } of boxes) {
      const subject = nodes[position]!;
      const { key, scope, source, origin, problems } = subject;
      const kind = `node ${'opens' in subject ? 'folder' : origin}${problems.length ? ' faulty' : ''}${position === focused ? ' focused' : ''}`;
      const node = add(scene, 'g', { class: kind, transform: `translate(${x} ${y})` });
      add(node, 'title', {}, key);
      add(node, 'rect', { width, height, rx: 5, fill: colourOf(scope) });
      add(node, 'text', { x: 10, y: 17, class: 'key' }, key.length > 48 ? `${key.slice(0, 47)}…` : key);
      add(node, 'text', { x: 10, y: 32, class: 'source' }, source ?? origin);
      node.addEventListener('click', () => ('opens' in subject ? unfold(subject.opens) : focus(subject.position)));
    }
    fit(boxes.find(({ position }) => position === centre));
  }

  const unfolded = (): Unfolded[] => view.nodes.map((node, position) => ({ ...node, position }));

  /** Shows the folders, with the one at `path` open. */
  function unfold(path: readonly number[]): void {
    const nodes = fold(view.nodes, path);
    draw(nodes, [...nodes.keys()], undefined, nodes.length - 1);
  }

  function list(heading: string, positions: readonly number[]): void {
    if (positions.length) add(details, 'h3', {}, `${heading} (${positions.length})`);
    for (const position of positions.slice(0, 200))
      add(details, 'button', {}, view.nodes[position]!.key).addEventListener('click', () => focus(position));
  }

  function reach(start: number, next: (position: number) => readonly number[]): Set<number> {
    const reached = new Set([start]);
    for (const position of reached) for (const each of next(position)) reached.add(each);
    return reached;
  }

  /** Shows one key, with all that it needs and all that needs it. */
  function focus(position: number): void {
    const needs = (each: number): number[] => view.nodes[each]!.dependencies.map(({ to }) => to);
    const related = new Set([...reach(position, needs), ...reach(position, (each) => dependents[each]!)]);
    const neighbours = new Set([position, ...needs(position), ...dependents[position]!]);
    draw(unfolded(), related.size > MOST_DRAWN ? [...neighbours].slice(0, MOST_DRAWN) : [...related], position);
    const { key, scope, origin, source, problems } = view.nodes[position]!;
    details.replaceChildren();
    add(details, 'h2', {}, key);
    add(details, 'p', {}, [scope, origin, source].filter(Boolean).join(' · '));
    for (const problem of problems) add(details, 'pre', {}, problem);
    list('Needs', [...new Set(needs(position))]);
    list('Needed by', [...new Set(dependents[position])]);
  }

  function showAll(): void {
    search.value = '';
    const isLarge = view.nodes.length > MOST_DRAWN;
    if (isLarge) unfold([]);
    else draw(unfolded(), [...view.nodes.keys()]);
    details.replaceChildren();
    add(details, 'p', {}, `${view.nodes.length} keys. Click one to see what it needs, and what needs it.`);
    if (isLarge)
      add(details, 'p', {}, 'A yellow box is a folder, with arrows to the two that it needs most. Click it to open it.');
    if (!view.complete) add(details, 'p', {}, 'Not every rule could be followed: see typekey check.');
    for (const scope of ['Transient', ...scopes])
      add(details, 'span', { class: 'scope', style: `background: ${colourOf(scope)}` }, scope);
    list(
      'With problems',
      [...view.nodes.keys()].filter((position) => view.nodes[position]!.problems.length),
    );
    for (const problem of view.problems) add(details, 'pre', {}, problem);
  }

  function open(): void {
    view = views[chooser.selectedIndex]!;
    scopes = [...new Set(view.nodes.flatMap(({ scope }) => (scope && scope !== 'Transient' ? [scope] : [])))].sort().reverse();
    dependents = view.nodes.map(() => []);
    view.nodes.forEach(({ dependencies }, position) => dependencies.forEach(({ to }) => dependents[to]!.push(position)));
    showAll();
  }

  /** The keys that hold the text searched for, shortest first. */
  function matches(): number[] {
    const keyAt = (position: number): string => view.nodes[position]!.key.toLowerCase();
    return [...view.nodes.keys()]
      .filter((each) => keyAt(each).includes(search.value.toLowerCase()))
      .sort((a, b) => keyAt(a).length - keyAt(b).length);
  }

  search.addEventListener('input', () => {
    const found = new Set(matches());
    const isMissed = (subject: Fold | Unfolded): boolean => 'position' in subject && !found.has(subject.position);
    scene.querySelectorAll('.node').forEach((node, index) => node.classList.toggle('dim', isMissed(shown[index]!)));
    details.replaceChildren();
    if (!found.size) add(details, 'p', {}, 'No key holds that text.');
    list('Matches', [...found]);
  });
  search.addEventListener('keydown', ({ key }) => key === 'Enter' && matches().slice(0, 1).forEach(focus));
  document.addEventListener('keydown', ({ key }) => key === 'Escape' && showAll());
  canvas.addEventListener('wheel', (event) => {
    const { left, top } = canvas.getBoundingClientRect();
    event.preventDefault();
    zoomBy(Math.exp(-event.deltaY / 400), event.clientX - left, event.clientY - top);
  });
  canvas.addEventListener('pointermove', ({ buttons, movementX, movementY }) => {
    if (!buttons) return;
    Object.assign(camera, { x: camera.x + movementX, y: camera.y + movementY });
    aim();
  });
  byId('in').addEventListener('click', () => zoomBy(1.5));
  byId('out').addEventListener('click', () => zoomBy(1 / 1.5));
  byId('all').addEventListener('click', showAll);
  chooser.addEventListener('change', open);
  for (const { site } of views) add(chooser, 'option', {}, site);
  open();
}

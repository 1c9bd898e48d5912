// Lays a small graph out with d3-force, and draws it as SVG.
import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import { svg } from "./dom";

export interface Edge {
  from: number;
  to: number;
  weight: string;
}

interface Point {
  x: number;
  y: number;
}

/** How to show one vertex. */
export interface Look {
  name?: string;
  value?: string;
  fill?: string;
  ink?: string;
}

const origin: Point = { x: 0, y: 0 };
const radius = 14;
const mostLabels = 40; // more would hide the graph

/**
 * Returns the place of each vertex. A simulation can settle in a tangle, so a small graph gets several
 * starts and keeps the tidiest. They are seeded, so that a graph always looks the same.
 */
export function layOut(vertices: number, edges: Edge[]): Point[] {
  const pairs = edges.filter(({ from, to }) => from !== to);
  const starts = pairs.length <= 2 * mostLabels && vertices <= mostLabels ? 16 : 1;
  let best = { places: [] as Point[], flaws: Number.POSITIVE_INFINITY };
  for (let seed = 0; seed < starts && best.flaws > 0; seed++) {
    const places = simulate(vertices, pairs, seed);
    const flaws = countFlaws(places, pairs);
    if (flaws < best.flaws) best = { places, flaws };
  }
  return turnedFlat(best.places);
}

function simulate(vertices: number, edges: Edge[], seed: number): Point[] {
  // Each seed winds the vertices round a spiral by another angle.
  const nodes = Array.from({ length: vertices }, (_, k) => {
    const [distance, angle] = [20 * Math.sqrt(k + 0.5), k * (2.4 + seed)];
    return { x: distance * Math.cos(angle), y: distance * Math.sin(angle) };
  });
  const links = edges.map(({ from, to }) => ({ source: from, target: to }));
  forceSimulation(nodes)
    .force("edges", forceLink(links).distance(66))
    .force("repel", forceManyBody().strength(-420))
    .force("apart", forceCollide(1.8 * radius))
    .force("x", forceX().strength(0.04))
    .force("y", forceY().strength(0.06))
    .stop()
    .tick(300);
  return nodes;
}

/** Counts the crossings, and far more heavily each edge that runs through a vertex and so seems to end there. */
function countFlaws(places: Point[], edges: Edge[]): number {
  const lines = edges.map(({ from, to }) => [places[from] ?? origin, places[to] ?? origin] as const);
  const side = (a: Point, b: Point, p: Point) => (b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x);
  let flaws = 0;
  for (const [a, b] of lines) {
    for (const [c, d] of lines) {
      if (side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0) flaws += 0.5; // it is met twice
    }
    const length = Math.hypot(b.x - a.x, b.y - a.y);
    for (const p of places) {
      const isBetween = (p.x - a.x) * (p.x - b.x) + (p.y - a.y) * (p.y - b.y) < 0;
      if (isBetween && Math.abs(side(a, b, p)) / length < 1.6 * radius) flaws += 4;
    }
  }
  return flaws;
}

/** Turns points about the origin so that their longest axis lies across the page, with the first on the left. */
function turnedFlat(points: Point[]): Point[] {
  const sum = (term: (point: Point) => number) => points.reduce((total, point) => total + term(point), 0);
  const angle =
    Math.atan2(
      sum(({ x, y }) => 2 * x * y),
      sum(({ x, y }) => x * x - y * y),
    ) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const turned = points.map(({ x, y }) => ({ x: x * cos + y * sin, y: y * cos - x * sin }));
  return (turned[0]?.x ?? 0) > 0 ? turned.map(({ x, y }) => ({ x: -x, y })) : turned;
}

function toward(from: Point, to: Point, distance: number): Point {
  const share = distance / Math.hypot(to.x - from.x, to.y - from.y);
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

/** Returns the path of an edge and the place of its label. One that bends leaves room for its opposite. */
function route(from: Point, to: Point, bends: boolean): { d: string; label: Point } {
  if (from === to) {
    const d = `M${from.x - 7},${from.y - 12} c-14,-26 28,-26 14,0`;
    return { d, label: { x: from.x, y: from.y - 33 } };
  }
  const bend = bends ? 0.2 : 0;
  const beside = (share: number) => ({
    x: (from.x + to.x) / 2 + (to.y - from.y) * share,
    y: (from.y + to.y) / 2 - (to.x - from.x) * share,
  });
  const control = beside(bend);
  const [start, end] = [toward(from, control, radius), toward(to, control, radius + 1)];
  return { d: `M${start.x},${start.y} Q${control.x},${control.y} ${end.x},${end.y}`, label: beside(bend / 2) };
}

function drawEdges(places: Point[], edges: Edge[]): SVGElement[] {
  const weights = new Map(edges.map(({ from, to, weight }) => [`${from} ${to}`, weight]));
  const back = ({ from, to }: Edge) => weights.get(`${to} ${from}`);
  const undirected = edges.every((edge) => back(edge) === edge.weight);
  const shown = undirected ? edges.filter(({ from, to }) => from <= to) : edges;
  const labelled = shown.length <= mostLabels && shown.some(({ weight }) => weight !== "1");
  return shown.flatMap((edge) => {
    const [from, to] = [places[edge.from], places[edge.to]];
    if (!from || !to) return [];
    const { d, label } = route(from, to, !undirected && back(edge) !== undefined);
    const path = svg("path", { class: "edge", d, "marker-end": undirected ? "none" : "url(#arrow)" });
    return labelled ? [path, svg("text", { class: "weight", ...label }, edge.weight)] : [path];
  });
}

/** Returns the direction from a vertex in which its edges leave the most room. */
function openSide(vertex: number, places: Point[], edges: Edge[]): Point {
  const here = places[vertex] ?? origin;
  const angles = edges
    .filter(({ from, to }) => from === vertex || to === vertex)
    .map(({ from, to }) => places[from === vertex ? to : from] ?? origin)
    .map((there) => (there === here ? -Math.PI / 2 : Math.atan2(there.y - here.y, there.x - here.x))) // a loop goes up
    .sort((a, b) => a - b);
  let widest = { gap: 0, middle: Math.PI / 2 };
  for (const [k, angle] of angles.entries()) {
    const gap = (angles[k + 1] ?? (angles[0] ?? 0) + 2 * Math.PI) - angle;
    if (gap > widest.gap) widest = { gap, middle: angle + gap / 2 };
  }
  return { x: Math.cos(widest.middle), y: Math.sin(widest.middle) };
}

/** Returns a vertex's name and value, stacked on one side of it. */
function drawCaptions({ name, value }: Look, side: Point): SVGElement[] {
  const lineHeight = 11;
  const short = name && name.length > 16 ? `${name.slice(0, 15)}…` : name;
  const lines = Object.entries({ caption: short, "caption value": value }).filter(([, text]) => text);
  const halfWidth = 3 * Math.max(0, ...lines.map(([, text = ""]) => text.length));
  const halfHeight = (lines.length * lineHeight) / 2;
  // The box of text moves out until it clears the circle sideways or upright, whichever comes first.
  const distance = Math.min((radius + 3 + halfWidth) / Math.abs(side.x), (radius + 2 + halfHeight) / Math.abs(side.y));
  const [x, top] = [side.x * distance, side.y * distance - halfHeight];
  return lines.map(([style, text = ""], k) => svg("text", { class: style, x, y: top + (k + 0.5) * lineHeight }, text));
}

function drawVertex({ x, y }: Point, index: number, { name, value, fill, ink }: Look): SVGElement {
  const circle = svg("circle", { r: radius });
  const number = svg("text", {}, String(index));
  circle.style.fill = fill ?? "";
  number.style.fill = ink ?? "";
  const title = svg("title", {}, [name ?? `vertex ${index}`, value].filter(Boolean).join(": "));
  return svg("g", { class: "vertex", transform: `translate(${x},${y})` }, title, circle, number);
}

export function drawGraph(places: Point[], edges: Edge[], look: (vertex: number) => Look): SVGSVGElement {
  // A least size keeps a graph of two vertices from being blown up.
  const extent = (coordinates: number[], margin: number, least: number) => {
    const [low, high] = [Math.min(...coordinates), Math.max(...coordinates)];
    const size = Math.max(high - low + 2 * margin, least);
    return { from: (low + high - size) / 2, size };
  };
  const across = extent(
    places.map(({ x }) => x),
    look(0).name ? 96 : 52,
    380,
  );
  const down = extent(
    places.map(({ y }) => y),
    46,
    160,
  );
  const vertices = places.map((place, index) => {
    const vertex = drawVertex(place, index, look(index));
    if (places.length <= mostLabels) vertex.append(...drawCaptions(look(index), openSide(index, places, edges)));
    return vertex;
  });
  const arrow = { id: "arrow", viewBox: "0 0 8 8", refX: 7, refY: 4, markerWidth: 6, markerHeight: 6, orient: "auto" };
  // The style sheet keeps a small screen from shrinking the labels past reading.
  const style = `--across: ${across.size}px`;
  return svg(
    "svg",
    { viewBox: `${across.from} ${down.from} ${across.size} ${down.size}`, role: "img", style },
    svg("marker", arrow, svg("path", { d: "M0,0 L8,4 L0,8 z" })),
    ...drawEdges(places, edges),
    ...vertices,
  );
}

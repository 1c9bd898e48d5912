// The picture of one of a program's matrices, with menus to choose it and what colours it.
import { interpolateViridis } from "d3-scale-chromatic";
import { html } from "./dom";
import { drawGraph, type Edge, type Look, layOut } from "./graph";
import type { Column, Drawing, Picture } from "./messages";

/** A Menu remembers what the visitor chose, for the next run that has it too. */
class Menu {
  private select = html("select", {});
  private chosen?: string;
  readonly label: HTMLLabelElement;

  constructor(title: string, onChange: () => void) {
    this.label = html("label", {}, `${title} `, this.select);
    this.select.ariaLabel = title;
    this.select.onchange = () => {
      this.chosen = this.select.value;
      onChange();
    };
  }

  /** Offers names, of which the first is the default, and returns the one that is selected. */
  offer(names: string[]): string {
    this.select.replaceChildren(...names.map((name) => html("option", {}, name)));
    if (this.chosen && names.includes(this.chosen)) this.select.value = this.chosen;
    return this.select.value;
  }
}

/** A Scale gives the finite values of a vector colours, from its least to its greatest. */
class Scale {
  private low: number;
  private high: number;

  constructor(values: string[]) {
    const finite = values.map(Number).filter(Number.isFinite);
    [this.low, this.high] = [Math.min(...finite), Math.max(...finite)];
  }

  look(value: string | undefined): Look {
    if (!Number.isFinite(Number(value))) return { value };
    const share = (Number(value) - this.low) / (this.high - this.low || 1);
    return { value, fill: interpolateViridis(share), ink: share < 0.55 ? "white" : "black" };
  }

  legend(): HTMLElement {
    if (this.low >= this.high) return html("span", {});
    const ramp = html("span", { class: "ramp" });
    ramp.style.background = `linear-gradient(to right, ${[0, 0.25, 0.5, 0.75, 1].map(interpolateViridis)})`;
    return html("span", { class: "legend" }, String(this.low), ramp, String(this.high));
  }
}

function count(n: number, one: string, many: string): string {
  return `${n.toLocaleString("en")} ${n === 1 ? one : many}`;
}

export class Figure {
  private drawing: Drawing = {};
  private matrices = new Menu("Draw", () => this.render());
  private vectors = new Menu("colour by", () => this.render());
  private caption = html("figcaption", {});
  private legend = html("span", {});
  private canvas = html("div", { class: "canvas" });

  constructor(private element: HTMLElement) {
    this.caption.append(this.matrices.label, this.vectors.label, this.legend);
    element.append(this.caption, this.canvas);
  }

  show(drawing: Drawing) {
    this.drawing = drawing;
    this.render();
  }

  /** Dims the picture while a run makes the next, so that the page does not jump. */
  markStale() {
    this.element.ariaBusy = "true";
  }

  private render() {
    const pictures = this.drawing.pictures ?? [];
    const name = this.matrices.offer(pictures.map((picture) => picture.name));
    const picture = pictures.find((candidate) => candidate.name === name);
    this.element.ariaBusy = "false";
    this.element.hidden = !picture;
    if (picture?.graph) this.renderGraph(picture, picture.graph.edges ?? []);
    else if (picture) this.renderPattern(picture);
  }

  private renderGraph({ name, rows, names: namedBy }: Picture, edges: Edge[]) {
    const fitting = (columns: Column[] = []) => columns.filter(({ values }) => values.length === rows);
    const vectors = fitting(this.drawing.vectors);
    const chosen = this.vectors.offer([...vectors.map((vector) => vector.name), "(nothing)"]);
    const values = vectors.find((vector) => vector.name === chosen)?.values ?? [];
    const names = fitting(this.drawing.names).find((column) => column.name === namedBy)?.values ?? [];
    const scale = new Scale(values);
    const graph = drawGraph(layOut(rows, edges), edges, (vertex) => ({
      name: names[vertex],
      ...scale.look(values[vertex]),
    }));
    graph.ariaLabel = `${name}, a graph of ${count(rows, "vertex", "vertices")} and ${count(edges.length, "edge", "edges")}`;
    this.vectors.label.hidden = vectors.length === 0;
    this.legend.replaceChildren(scale.legend());
    this.canvas.replaceChildren(graph);
  }

  private renderPattern({ name, rows, cols, entries, pattern }: Picture) {
    const size = `${rows.toLocaleString("en")} × ${cols.toLocaleString("en")}, ${count(entries, "entry", "entries")}`;
    this.vectors.label.hidden = true;
    this.legend.replaceChildren(size);
    this.canvas.replaceChildren(
      html("img", { src: `data:image/png;base64,${pattern}`, alt: `The pattern of ${name}: ${size}` }),
    );
  }
}

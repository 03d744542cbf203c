// Railroad diagrams, trees and the neighbours of a state, as SVG.

/**
 * @typedef {{text: string, href?: string, isToken?: boolean, isMarked?: boolean}} Label
 * @typedef {Label & {children: Tree[]}} Tree
 */

const BOX_HEIGHT = 22;
const ROW_HEIGHT = 32;
const LEVEL_HEIGHT = 44;
const GAP = 14;
const LONGEST_LABEL = 40;
/** A larger tree loses its deepest nodes. */
const MOST_NODES = 400;
const MOST_NEIGHBOURS = 12;

/** @param {Label} label */
function shortText({ text }) {
  return text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL)}…` : text;
}

/** @param {Label} label */
const widthOf = (label) => shortText(label).length * 7.9 + 16;
/** @param {number[]} numbers */
const largest = (numbers) => numbers.reduce((most, number) => Math.max(most, number), 0);
/** @param {string} d */
const path = (d) => element("svg:path", { d });

/**
 * @param {number} symbol
 * @returns {Label}
 */
function symbolLabel(symbol) {
  return { text: grammar.symbols[symbol], href: `#symbol/${symbol}`, isToken: isTerminal(symbol) };
}

/**
 * A label around a centre. That of a token is round.
 * @param {Label} label
 * @param {number} x
 * @param {number} y
 */
function box(label, x, y) {
  const [width, height] = [widthOf(label), BOX_HEIGHT];
  const style = { class: `${label.isToken ? "token" : ""} ${label.isMarked ? "marked" : ""}` };
  const frame = { x: x - width / 2, y: y - height / 2, width, height, rx: label.isToken ? 11 : 3 };
  const parts = [element("svg:rect", frame), element("svg:text", { x, y }, shortText(label))];
  return label.href
    ? element("svg:a", { ...style, href: label.href }, parts)
    : element("svg:g", style, parts);
}

/** @type {(title: string, width: number, height: number, parts: Element[]) => Element} */
function picture(title, width, height, parts) {
  const svg = element("svg:svg", { width, height, role: "group", "aria-label": title }, parts);
  return element("div", { class: "picture" }, svg);
}

/**
 * A track for each rule of a nonterminal.
 * @param {number} symbol
 * @param {number} mostTracks
 */
function railroad(symbol, mostTracks) {
  const rules = rulesOf[symbol];
  const tracks = rules
    .slice(0, mostTracks)
    .map((rule) => grammar.rules[rule].right.map(symbolLabel));
  if (rules.length > mostTracks) {
    tracks.push([{ text: `… ${count(rules.length - mostTracks, "more rule")}` }]);
  }
  const lengths = tracks.map((track) => track.reduce((sum, it) => sum + widthOf(it) + GAP, GAP));
  const [start, top] = [40, ROW_HEIGHT / 2];
  const end = start + largest(lengths);
  const lines = [path(`M4 ${top - 7}v14m0 -7H${end + 36}m0 -7v14`)];
  const boxes = tracks.flatMap((track, index) => {
    const y = top + index * ROW_HEIGHT;
    const down = `M${start - 20} ${top}q10 0 10 10V${y - 10}q0 10 10 10`;
    if (index > 0) lines.push(path(`${down}H${end}q10 0 10 -10V${top + 10}q0 -10 10 -10`));
    let x = start;
    return track.map((label) => {
      x += GAP + widthOf(label);
      return box(label, x - widthOf(label) / 2, y);
    });
  });
  const title = `The rules of ${grammar.symbols[symbol]}`;
  return picture(title, end + 40, tracks.length * ROW_HEIGHT, [...lines, ...boxes]);
}

/**
 * Trees side by side. Nothing recurses, since a tree can be as deep as its input is long.
 * @param {string} title
 * @param {Tree[]} roots
 */
function forest(title, roots) {
  /** @type {(tree: Tree, parent: number, depth: number) => Place} */
  const place = (tree, parent, depth) => ({
    tree,
    parent,
    depth,
    inner: 0,
    width: 0,
    x: 0,
    free: 0,
  });
  /** @typedef {{tree: Tree, parent: number, depth: number, inner: number, width: number, x: number, free: number}} Place */
  const places = roots.map((root) => place(root, -1, 0));
  for (const [index, it] of places.entries()) {
    if (it.tree.children.length === 0) continue;
    if (places.length + it.tree.children.length > MOST_NODES) {
      it.tree = { ...it.tree, text: `${it.tree.text} …` };
    } else {
      places.push(...it.tree.children.map((child) => place(child, index, it.depth + 1)));
    }
  }
  for (const it of places.toReversed()) {
    it.width = Math.max(it.inner, widthOf(it.tree) + GAP / 2);
    if (it.parent >= 0) places[it.parent].inner += it.width;
  }
  const ground = { free: 0 };
  /** @param {Place} it */
  const yOf = (it) => BOX_HEIGHT / 2 + 2 + it.depth * LEVEL_HEIGHT;
  const lines = places.flatMap((it) => {
    const owner = places[it.parent] ?? ground;
    it.x = owner.free + it.width / 2;
    it.free = it.x - it.inner / 2;
    owner.free += it.width;
    if (it.parent < 0) return [];
    const [from, to] = [yOf(owner) + BOX_HEIGHT / 2, yOf(it) - BOX_HEIGHT / 2];
    return [path(`M${owner.x} ${from}L${it.x} ${to}`)];
  });
  const boxes = places.map((it) => box(it.tree, it.x, yOf(it)));
  return picture(title, ground.free, largest(places.map(yOf)) + BOX_HEIGHT, [...lines, ...boxes]);
}

/**
 * A state between those that lead to it and those that it leads to.
 * @param {number} state
 * @param {number[]} predecessors
 */
function neighbours(state, predecessors) {
  /** @type {(others: number[], text: (other: number) => string) => Label[]} */
  const column = (others, text) => {
    const shown = others.slice(0, MOST_NEIGHBOURS);
    const rest = others.length - shown.length;
    const labels = shown.map((other) => ({ text: text(other), href: `#state/${other}` }));
    return rest > 0 ? [...labels, { text: `${rest} more` }] : labels;
  };
  /** @param {number} other */
  const arrival = (other) => `${grammar.symbols[accessingSymbol(other)]} → ${other}`;
  const before = column(predecessors, String);
  const after = column(states[state].targets, arrival);
  const centre = { text: predecessors.length > 0 ? arrival(state) : `${state}`, isMarked: true };
  const height = Math.max(before.length, after.length, 1) * ROW_HEIGHT;
  const left = largest(before.map(widthOf)) + 2;
  const [start, end] = [left + 70, left + 70 + widthOf(centre)];
  /** @type {(labels: Label[], near: number, far: number) => Element[]} */
  const fan = (labels, near, far) =>
    labels.flatMap((label, index) => {
      const y = height / 2 + (index - (labels.length - 1) / 2) * ROW_HEIGHT;
      const bend = (near + far) / 2;
      const curve = path(`M${near} ${height / 2}C${bend} ${height / 2} ${bend} ${y} ${far} ${y}`);
      return [curve, box(label, far + (Math.sign(far - near) * widthOf(label)) / 2, y)];
    });
  const parts = [...fan(before, start, left), ...fan(after, end, end + 70)];
  parts.push(box(centre, (start + end) / 2, height / 2));
  return picture(
    `The neighbours of state ${state}`,
    end + 72 + largest(after.map(widthOf)),
    height,
    parts,
  );
}

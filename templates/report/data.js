// The grammar, and the elements that name its parts. Text enters the page only as text nodes.

/**
 * Symbols, rules and states are numbers. Terminals come before nonterminals.
 * @typedef {{left: number, right: number[]}} Rule
 * @typedef {{rule: number} | {symbol: number} | "close" | "dot"} Piece A tree is its pieces in order.
 * @typedef {{strength: "unifying" | "prefix" | "state", trees: Piece[][]}} Example
 *
 * @typedef {object} Conflict
 * @property {number} rule
 * @property {?number} rival Another rule, or null for a shift.
 * @property {[number, number][]} places Each a state and a token.
 * @property {?Example} example
 *
 * @typedef {object} Parse
 * @property {string[]} tokens
 * @property {[?number, number][]} steps Each a rule, or null for a shift, and the state after it.
 * @property {?string} error
 *
 * @typedef {object} Grammar
 * @property {string} name
 * @property {string} kind
 * @property {string[]} symbols
 * @property {number} terminalCount
 * @property {number} startCount The first so many rules accept.
 * @property {Rule[]} rules
 * @property {number[][]} tokenSets
 * @property {Conflict[]} conflicts
 * @property {?Parse} parse
 *
 * @typedef {object} State
 * @property {[number, number][]} items Each a rule and the place of the dot. The kernel is first.
 * @property {number[]} targets A target's own items tell which symbol leads to it.
 * @property {[number, number][]} reductions Each a rule and the number of a token set.
 * @property {[number, number, string][]} settled Each a token, a rule and what precedence chose.
 *
 * @typedef {Node | string} Content
 */

/** @param {string} selector */
const select = (selector) => /** @type {HTMLInputElement} */ (document.querySelector(selector));

/** @type {Grammar} */
const grammar = JSON.parse(select("#grammar").textContent);
/** @type {State[]} */
const states = JSON.parse(select("#automaton").textContent);

/** A long list shows so many entries at a time. */
const PAGE = 100;

/** @type {number[][]} */
const rulesOf = grammar.symbols.map(() => []);
grammar.rules.forEach(({ left }, rule) => rulesOf[left].push(rule));

/** @param {number} symbol */
const isTerminal = (symbol) => symbol < grammar.terminalCount;

/**
 * @template T
 * @param {T[]} list
 * @param {(entry: T) => boolean} test
 */
const indicesWhere = (list, test) => [...list.keys()].filter((index) => test(list[index]));

/**
 * The symbol that leads into a state, which must not be an initial one.
 * @param {number} state
 */
function accessingSymbol(state) {
  const [rule, dot] = states[state].items[0];
  return grammar.rules[rule].right[dot - 1];
}

/**
 * @param {string} tag With `svg:` before it for an element of a picture.
 * @param {Record<string, string | number>} attributes
 * @param {...(Content | Content[])} children
 */
function element(tag, attributes, ...children) {
  const node = tag.startsWith("svg:")
    ? document.createElementNS("http://www.w3.org/2000/svg", tag.slice(4))
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  for (const child of children.flat()) node.append(child);
  return node;
}

/** @type {(href: string, text: string) => Element} */
const link = (href, text) => element("a", { href }, text);
/** @param {number} symbol */
const symbolLink = (symbol) => link(`#symbol/${symbol}`, grammar.symbols[symbol]);
/** @param {number} state */
const stateLink = (state) => link(`#state/${state}`, `state ${state}`);
/** @type {(number: number, noun: string) => string} */
const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

/**
 * @param {string} text
 * @param {() => void} act
 */
function button(text, act) {
  const node = element("button", { type: "button" }, text);
  node.addEventListener("click", act);
  return node;
}

/**
 * A rule, or with a dot an item.
 * @param {number} rule
 * @param {number} [dot]
 */
function showRule(rule, dot) {
  const { left, right } = grammar.rules[rule];
  /** @type {Content[]} */
  const words = right.length > 0 ? right.map(symbolLink) : ["%empty"];
  if (dot !== undefined) {
    words.splice(right.length > 0 ? dot : 1, 0, element("span", { class: "alarm" }, "•"));
  }
  const spaced = words.flatMap((word) => [" ", word]);
  return element("span", { class: "code" }, symbolLink(left), ":", spaced);
}

/** @param {...(Content | Content[])} cells */
const row = (...cells) =>
  element(
    "tr",
    {},
    cells.map((cell) => element("td", {}, cell)),
  );

/** @type {(rule: number, dot?: number) => Element} */
const ruleRow = (rule, dot) =>
  row(element("span", { class: "faint" }, `${rule}`), showRule(rule, dot));

/**
 * Draws the first entries, and more on request.
 * @template T
 * @param {string} tag
 * @param {T[]} entries
 * @param {(entry: T) => Content | Content[]} draw
 * @param {number} size
 */
function paged(tag, entries, draw, size = PAGE) {
  const list = element(tag, {});
  let shown = 0;
  const extend = () => {
    list.append(...entries.slice(shown, shown + size).flatMap((entry) => draw(entry)));
    shown += size;
    more.textContent = `${entries.length - shown} more`;
    if (shown >= entries.length) more.remove();
  };
  const more = button("", extend);
  const whole = element("div", {}, list, more);
  extend();
  return whole;
}

/**
 * A heading and its list, or nothing if the list is empty.
 * @template T
 * @param {string} heading
 * @param {string} tag
 * @param {T[]} entries
 * @param {(entry: T) => Content | Content[]} draw
 */
function section(heading, tag, entries, draw) {
  return entries.length > 0 ? [element("h2", {}, heading), paged(tag, entries, draw)] : [];
}

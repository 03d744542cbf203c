// The views of rules, symbols, states and conflicts. Each gives the content of the main element.

/** @typedef {(Content | Content[])[]} View */

/** @param {string} text */
const title = (text) => element("h1", {}, text);
/** @param {number} state */
const spacedStateLink = (state) => [stateLink(state), "\u2003 "];

/** @returns {View} */
function rulesView() {
  const nonterminals = indicesWhere(rulesOf, (rules) => rules.length > 0).slice(1);
  const conflicts = grammar.conflicts.reduce((sum, { places }) => sum + places.length, 0);
  const figures = `${count(grammar.rules.length, "rule")}, ${count(states.length, `${grammar.kind} state`)}, `;
  /** @param {number} symbol */
  const draw = (symbol) => [element("h2", {}, symbolLink(symbol)), railroad(symbol, 12)];
  return [
    title("Rules"),
    element("p", {}, figures, link("#conflicts", count(conflicts, "conflict"))),
    paged("div", nonterminals, draw, 30),
  ];
}

/**
 * @param {number} symbol
 * @returns {View}
 */
function symbolView(symbol) {
  const users = indicesWhere(grammar.rules, ({ right }) => right.includes(symbol));
  const entered = [...states.keys()]
    .slice(grammar.startCount)
    .filter((it) => accessingSymbol(it) === symbol);
  const within = indicesWhere(states, ({ items }) =>
    items.some(([rule]) => grammar.rules[rule].left === symbol),
  );
  return [
    title(grammar.symbols[symbol]),
    rulesOf[symbol].length > 0 ? railroad(symbol, PAGE) : [],
    section("Rules", "table", rulesOf[symbol], ruleRow),
    section("Used in", "table", users, ruleRow),
    section("States within its rules", "p", within, spacedStateLink),
    section("States that it leads to", "p", entered, spacedStateLink),
  ];
}

/** @param {number} number */
function conflictRow(number) {
  const { rule, rival, places } = grammar.conflicts[number];
  const tokens = [...new Set(places.map(([, token]) => grammar.symbols[token]))];
  const on = ` on ${tokens.slice(0, 5).join(" ")}${tokens.length > 5 ? " …" : ""}`;
  const kind = rival === null ? "shift/reduce" : "reduce/reduce";
  return row(link(`#conflict/${number}`, kind + on), showRule(rule));
}

/**
 * @param {number} state
 * @returns {View}
 */
function stateView(state) {
  const { items, targets, reductions, settled } = states[state];
  const predecessors = indicesWhere(states, (other) => other.targets.includes(state));
  const conflicts = indicesWhere(grammar.conflicts, ({ places }) =>
    places.some(([it]) => it === state),
  );
  /** @param {number} target */
  const move = (target) => row(symbolLink(accessingSymbol(target)), stateLink(target));
  /** @param {[number, number]} reduction */
  const reduce = ([rule, set]) => {
    if (rule < grammar.startCount) return row("accept");
    return row(
      showRule(rule),
      paged("span", grammar.tokenSets[set], (it) => [symbolLink(it), " "], 30),
    );
  };
  return [
    title(`State ${state}`),
    paged("table", items, ([rule, dot]) => ruleRow(rule, dot)),
    section("Conflicts", "table", conflicts, conflictRow),
    element("h2", {}, "Neighbours"),
    neighbours(state, predecessors),
    section("Reductions, and their lookaheads", "table", reductions, reduce),
    section(
      "Shifts",
      "table",
      targets.filter((it) => isTerminal(accessingSymbol(it))),
      move,
    ),
    section(
      "Gotos",
      "table",
      targets.filter((it) => !isTerminal(accessingSymbol(it))),
      move,
    ),
    section("Settled by precedence", "table", settled, ([token, rule, verdict]) =>
      row(symbolLink(token), showRule(rule), verdict),
    ),
    section("Reached from", "p", predecessors, spacedStateLink),
  ];
}

/** @returns {View} */
function conflictsView() {
  const all = [...grammar.conflicts.keys()];
  const none = element("p", {}, "None is left after precedence declarations.");
  return [title("Conflicts"), all.length > 0 ? paged("table", all, conflictRow) : none];
}

/**
 * One side of a conflict: its sentence, and its tree.
 * @param {Content[]} heading
 * @param {Piece[]} pieces
 */
function reading(heading, pieces) {
  /** @type {Tree[]} */
  const open = [{ text: "", children: [] }];
  const words = [];
  for (const piece of pieces) {
    const { children } = open[open.length - 1];
    if (piece === "close") {
      if (children.length === 0) children.push({ text: "%empty", children: [] });
      open.pop();
    } else if (piece !== "dot" && "rule" in piece) {
      const node = { ...symbolLabel(grammar.rules[piece.rule].left), children: [] };
      children.push(node);
      open.push(node);
    } else {
      const label = piece === "dot" ? { text: "•", isMarked: true } : symbolLabel(piece.symbol);
      children.push({ ...label, children: [] });
      words.push(label.text);
    }
  }
  const sentence = element("p", { class: "code" }, words.join(" "));
  return element(
    "section",
    {},
    element("h2", {}, heading),
    sentence,
    forest("A tree", open[0].children),
  );
}

const STRENGTHS = {
  unifying:
    "The grammar is ambiguous: these symbols have two trees. The parser must choose at the dot.",
  prefix: "These start alike, up to the token after the dot, where the parser must choose.",
  state: "These start differently, but are in one state at the dot, where the parser must choose.",
};

/**
 * @param {number} number
 * @returns {View}
 */
function conflictView(number) {
  const { rule, rival, places, example } = grammar.conflicts[number];
  const choices = (rival === null ? [null, rule] : [rule, rival]).map((choice) =>
    choice === null ? ["Shift"] : ["Reduce ", showRule(choice)],
  );
  const sides = example?.trees.map((pieces, side) => reading(choices[side], pieces));
  return [
    title(rival === null ? "Shift/reduce conflict" : "Reduce/reduce conflict"),
    element(
      "p",
      {},
      example
        ? STRENGTHS[example.strength]
        : "No input meets it: these tables have too many lookaheads.",
    ),
    element("div", { class: "pair" }, sides ?? choices.map((choice) => element("h2", {}, choice))),
    section("Where", "table", places, ([state, token]) =>
      row(stateLink(state), ["on ", symbolLink(token)]),
    ),
  ];
}

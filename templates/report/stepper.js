// Steps through the parse of the input that the report was given.

/**
 * The top of a stack. Stacks share what is beneath, so every step can keep its own.
 * @typedef {{tree: Tree, symbol: number, state: number, beneath: ?Frame}} Frame
 * @typedef {{top: ?Frame, position: number}} Moment
 */

/** So many symbols of the stack are shown, and so many tokens of the input. */
const SHOWN = 25;

/**
 * The stack and the place in the input, before each step and after the last.
 * @param {Parse} parse
 */
function replay({ tokens, steps }) {
  /** @type {Moment[]} */
  const moments = [{ top: null, position: 0 }];
  for (const [rule, state] of steps) {
    let { top, position } = moments[moments.length - 1];
    const symbol = rule === null ? accessingSymbol(state) : grammar.rules[rule].left;
    /** @type {Tree} */
    const tree = { ...symbolLabel(symbol), children: [] };
    if (rule === null) tree.text = tokens[position++] ?? tree.text;
    for (let left = grammar.rules[rule]?.right.length ?? 0; left > 0; left--) {
      tree.children.unshift(top.tree);
      top = top.beneath;
    }
    moments.push({ top: { tree, symbol, state, beneath: top }, position });
  }
  return moments;
}

/**
 * @param {Parse} parse
 * @param {Moment} moment
 * @param {number} step
 */
function drawMoment({ tokens, steps, error }, { top, position }, step) {
  const frames = [];
  for (; top && frames.length < SHOWN; top = top.beneath) frames.unshift(top);
  const stack = frames.flatMap(({ symbol, state }) => [
    ` ${grammar.symbols[symbol]} `,
    link(`#state/${state}`, `${state}`),
  ]);
  const input = [
    ...tokens.slice(position, position + SHOWN),
    position + SHOWN < tokens.length ? "…" : "$end",
  ];
  const [rule, state] = steps[step] ?? [];
  let action = rule === null ? ["shift, and go to ", stateLink(state)] : ["accept"];
  if (typeof rule === "number") action = ["reduce ", showRule(rule)];
  if (rule === undefined && error) action = [element("span", { class: "alarm" }, error)];
  const trees = frames.map(({ tree }, index) => ({
    ...tree,
    isMarked: index === frames.length - 1,
  }));
  const rows = [
    row("step", `${step} of ${steps.length}`),
    row("stack", [top ? "…" : link("#state/0", "0"), ...stack]),
    row("input", input.join(" ")),
    row("next", action),
  ];
  return { rows, trees };
}

/**
 * @param {number} first The step to start at.
 * @returns {View}
 */
function parseView(first) {
  const { parse } = grammar;
  if (!parse) {
    return [
      title("Parse"),
      element("p", {}, "Make the report with --input FILE to step through a parse."),
    ];
  }
  const moments = replay(parse);
  const last = parse.steps.length;
  const slider = /** @type {HTMLInputElement} */ (
    element("input", { id: "step", type: "range", max: last, "aria-label": "Step" })
  );
  const table = element("table", { id: "moment", "aria-live": "polite" });
  const drawing = element("div", {});
  /** @param {number} wanted */
  const go = (wanted) => {
    const step = Math.max(0, Math.min(wanted, last));
    const { rows, trees } = drawMoment(parse, moments[step], step);
    slider.valueAsNumber = step;
    table.replaceChildren(...rows);
    drawing.replaceChildren(forest("The trees on the stack", trees));
    // The top of the stack is on the right. The picture has a width only once it is in the page.
    queueMicrotask(() =>
      drawing.firstElementChild.scrollTo(drawing.firstElementChild.scrollWidth, 0),
    );
    // So Back returns to this step.
    history.replaceState(null, "", `#parse/${step}`);
  };
  slider.addEventListener("input", () => go(slider.valueAsNumber));
  go(first);
  const buttons = [
    button("First", () => go(0)),
    button("Back", () => go(slider.valueAsNumber - 1)),
    button("Next", () => go(slider.valueAsNumber + 1)),
    button("Last", () => go(last)),
  ];
  const controls = element(
    "p",
    { class: "controls" },
    buttons,
    slider,
    element("span", { class: "faint" }, "← →"),
  );
  return [title("Parse"), controls, table, element("h2", {}, "Trees on the stack"), drawing];
}

// Chooses the view by the address, and answers the search box and the keyboard.

/**
 * Each view, and the numbers that it takes.
 * @type {Map<string, [(number: number) => View, number]>}
 */
const VIEWS = new Map([
  ["symbol", [symbolView, grammar.symbols.length]],
  ["state", [stateView, states.length]],
  ["conflicts", [conflictsView, 1]],
  ["conflict", [conflictView, grammar.conflicts.length]],
  ["parse", [parseView, Infinity]],
]);

function showView() {
  const [, name, digits] = /^#(\w+)\/?(\d*)$/.exec(location.hash) ?? [];
  const [view, limit] = VIEWS.get(name) ?? [rulesView, 0];
  const main = select("main");
  main.replaceChildren(...(Number(digits) < limit ? view(Number(digits)) : rulesView()).flat());
  main.scrollTo(0, 0);
  main.focus();
}

/** With nothing typed, the results are the nonterminals. */
function showResults() {
  const query = select("#search").value.trim().toLowerCase();
  const names = grammar.symbols.map((name) => name.toLowerCase());
  const symbols = query
    ? indicesWhere(names, (name) => name.includes(query)).sort(
        (one, other) => names[one].length - names[other].length,
      )
    : indicesWhere(rulesOf, (rules) => rules.length > 0).slice(1);
  const state = Number(/^(?:state *)?(\d+)$/.exec(query)?.[1]);
  const links = [
    ...(state < states.length ? [stateLink(state)] : []),
    ...symbols.slice(0, PAGE).map(symbolLink),
  ];
  const rest = symbols.length > PAGE ? [`${symbols.length - PAGE} more; type to narrow`] : [];
  const entries = links.length > 0 ? [...links, ...rest] : ["Nothing found"];
  select("#results").replaceChildren(...entries.map((entry) => element("li", {}, entry)));
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  const [search, slider] = [select("#search"), select("#step")];
  if (event.target === search) {
    if (event.key === "Enter") select("#results a")?.click();
    if (event.key === "Escape") select("main").focus();
    return;
  }
  if (event.key === "/") {
    search.focus();
    search.select();
  } else if (slider && (event.key === "ArrowLeft" || event.key === "ArrowRight")) {
    slider.stepUp(event.key === "ArrowLeft" ? -1 : 1);
    slider.dispatchEvent(new Event("input"));
  } else {
    return;
  }
  event.preventDefault();
}

function switchTheme() {
  const { style } = document.documentElement;
  const isDark = style.colorScheme
    ? style.colorScheme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
}

document.title = `${grammar.name}: zubr report`;
select("#name").textContent = grammar.name;
select("#search").addEventListener("input", showResults);
select("#theme").addEventListener("click", switchTheme);
addEventListener("keydown", onKey);
addEventListener("hashchange", showView);
showResults();
showView();

// Uses the report as a reader does, by links and keys, and tells what it shows.

/** @param {string} selector */
const everything = (selector) => [...document.querySelectorAll(selector)];
/** @param {string} selector */
const texts = (selector) => everything(selector).map((node) => node.textContent);

/**
 * Acts, and waits for the next view.
 * @param {() => void} act
 */
function navigate(act) {
  return new Promise((resolve) => {
    addEventListener("hashchange", resolve, { once: true });
    act();
  });
}

/** @param {string} selector */
const follow = (selector) => navigate(() => everything(selector)[0].click());
/** @param {string} key */
const press = (key) =>
  document.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));

/** @param {string} query */
function searchFor(query) {
  press("/");
  document.activeElement.value = query;
  document.activeElement.dispatchEvent(new Event("input"));
  return navigate(() => press("Enter"));
}

async function tour() {
  const seen = { railroad: texts("svg text").slice(0, 3), boldElements: 0 };
  addEventListener("hashchange", () => (seen.boldElements += everything("b").length));

  await follow('nav a[href="#conflicts"]');
  await follow('main a[href^="#conflict/"]');
  const [left, right] = everything(".pair svg");
  const [one, other] = [left, right].map((tree) => tree.getBoundingClientRect());
  seen.sentences = texts(".pair p");
  seen.sideBySide = one.top === other.top && one.left < other.left;
  seen.treesDiffer = left.innerHTML !== right.innerHTML;
  await follow('main a[href^="#state/"]');
  seen.items = texts("main > div:first-of-type tr");

  await follow('nav a[href="#parse"]');
  seen.steps = [0, 1, 9].map((presses) => {
    for (let done = 0; done < presses; done++) press("ArrowRight");
    return texts("#moment td:last-child");
  });
  seen.tree = texts("svg text");

  await searchFor("script");
  seen.found = texts("h1")[0];

  const paper = () => getComputedStyle(document.body).backgroundColor;
  const before = paper();
  everything("#theme")[0].click();
  seen.themeChanges = paper() !== before;
  return seen;
}

/** The most elements that a view has, of those that are large in a large grammar. */
async function largestView() {
  let elements = everything("main *").length;
  for (const query of ["state 0", "keyword", "a_expr"]) {
    await searchFor(query);
    elements = Math.max(elements, everything("main *").length);
  }
  return { elements };
}

/** @param {() => Promise<object>} visit */
async function observe(visit) {
  const errors = [];
  addEventListener("error", (event) => errors.push(event.message));
  const seen = await visit().catch((error) => void errors.push(error.stack));
  const result = Object.assign(document.createElement("script"), {
    id: "observed",
    type: "application/json",
  });
  result.textContent = JSON.stringify({ ...seen, errors }).replaceAll("<", "\\u003c");
  document.body.replaceChildren(result);
}

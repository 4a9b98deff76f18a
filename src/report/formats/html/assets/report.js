// @ts-check
"use strict";

/**
 * A diagram as `Diagram::without_names` packs it. A text is given by the numbers of its lines.
 * @typedef {[left: number, span: number, leftward: boolean, answered: boolean, from: string, to: string]} Way
 * @typedef {[label: string, note: string] | null} Arrow
 * @typedef {[time: string | null, request: string, response: string, curl: string | null, caveat: string | null]} Texts
 * @typedef {[way: Way, request: Arrow, response: Arrow, number: number, texts: Texts]} Row
 * @typedef {[phase: string, open: boolean, exchanges: number, rows: Row[]]} Section
 * @typedef {[lanes: [party: string, underTest: boolean][], sections: Section[]]} Diagram
 */

const form = /** @type {HTMLFormElement} */ (one("#filter"));
const searchBox = /** @type {HTMLInputElement} */ (one("[name=text]", form));
const verdictBox = /** @type {HTMLSelectElement} */ (one("[name=verdict]", form));
const cases = all(".case");

/**
 * @param {string} selector
 * @param {ParentNode} within
 * @returns {HTMLElement[]}
 */
function all(selector, within = document) {
  return Array.from(within.querySelectorAll(selector));
}

/**
 * An element that every report has.
 * @param {string} selector
 * @param {ParentNode} within
 */
function one(selector, within = document) {
  return /** @type {HTMLElement} */ (within.querySelector(selector));
}

/**
 * A new element. Strings in it stay text.
 * @param {string} tag
 * @param {Record<string, string | null | false>} attributes
 * @param {(Node | string)[]} children
 */
function make(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "string") element.setAttribute(name, value);
  }
  element.append(...children);
  return element;
}

// ---- Messages

/** @param {HTMLElement} template */
function contentOf(template) {
  return /** @type {HTMLTemplateElement} */ (template).content.textContent ?? "";
}

/** Every distinct line of the messages, as `lines.rs` numbers them. Packed cases have their own. */
const lines = {
  plain: all("template.lines").map(contentOf).join("").split("\n"),
  /** @type {string[]} */
  packed: [],
};

/** @type {Map<Element | null, Diagram>} */
const packedDiagrams = new Map();

/**
 * @param {string} runs Line numbers, as in "0-3 7".
 * @param {Element | null} ofCase
 */
function linesOf(runs, ofCase) {
  const store = packedDiagrams.has(ofCase) ? lines.packed : lines.plain;
  const ranges = runs.split(" ").map((run) => run.split("-").map(Number));
  return ranges.flatMap(([first, last = first]) => store.slice(first, last + 1));
}

/** @param {HTMLElement} template One of the two streams of `pack.rs`. */
async function inflate(template) {
  const bytes = Uint8Array.from(atob(contentOf(template)), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return (await new Response(stream).text()).split("\n").slice(0, -1);
}

async function unpack() {
  const note = document.getElementById("packed");
  if (!note) return;
  lines.packed = await inflate(one("#packed-lines"));
  for (const line of await inflate(one("#packed-cases"))) {
    const [id, markup, diagram] = /** @type {[string, string, Diagram]} */ (JSON.parse(line));
    const item = document.getElementById(`case:${id}`);
    if (!item) continue;
    packedDiagrams.set(item, diagram);
    // The template packed.html has escaped all that is in it.
    one(".inside", item).insertAdjacentHTML("beforeend", markup);
  }
  note.hidden = true;
}

/**
 * Draws a packed case's diagram, as diagram.html does for the others.
 * @param {HTMLElement} item
 */
function drawDiagram(item) {
  const [lanes, sections] = packedDiagrams.get(item) ?? [[], []];
  if (!sections.length || item.querySelector(".diagram")) return;
  const heads = lanes.map(([party, underTest], at) => make("span", { style: `--at:${at}`, class: underTest && "tested" }, party));
  const phases = sections.map(([phase, open, exchanges, rows]) => {
    const count = make("span", {}, ` · ${exchanges} exchange${exchanges === 1 ? "" : "s"}`);
    const drawn = rows.map((row) => drawRow(row, item.id.slice("case:".length)));
    return make("details", { class: `phase ${phase}`, open: open && "" }, make("summary", {}, phase, count), ...drawn);
  });
  const attributes = { class: "diagram", style: `--lanes:${lanes.length}` };
  one(".facts", item).before(make("div", attributes, make("div", { class: "lanes" }, ...heads), ...phases));
}

/**
 * @param {Row} row
 * @param {string} caseId
 */
function drawRow([[left, span, leftward, answered, from, to], asking, answer, number, texts], caseId) {
  const summary = make("summary", { style: `--left:${left};--span:${span}`, title: `${from} to ${to}` });
  const mark = make("i", {}, `#${number}`);
  if (asking) {
    const kind = `arrow${leftward ? " back" : ""}`;
    summary.append(make("span", { class: kind }, mark, " ", make("b", {}, asking[0]), ` ${asking[1]}`));
  }
  if (answer) {
    const kind = `arrow answer${leftward ? "" : " back"}${answered ? "" : " lost"}`;
    summary.append(make("span", { class: kind }, ...(asking ? [] : [mark, " "]), `${answer[0]} `, make("small", {}, answer[1])));
  }
  const [time, request, response, curl, caveat] = texts;
  const data = { "data-time": time, "data-request": request, "data-response": response, "data-curl": curl, "data-caveat": caveat };
  return make("details", { class: "exchange", id: asking && `exchange:${caseId}:${number}`, ...data }, summary);
}

/**
 * Gives an exchange its messages.
 * @param {HTMLElement} exchange
 */
function drawMessages(exchange) {
  const { time, request, response, curl, caveat } = exchange.dataset;
  if (!request || !response || exchange.querySelector(".messages")) return;
  /** @param {string} runs */
  const text = (runs) => linesOf(runs, exchange.closest(".case")).join("\n");
  /** @type {(name: string, title: string, runs: string) => HTMLElement} */
  const part = (name, title, runs) => make("div", { class: name }, make("h4", {}, title), make("pre", {}, text(runs)));
  const parts = [part("request", time ? `Request at ${time}` : "Request", request), part("response", "Response", response)];
  if (curl) parts.push(part("curl", "Send it again", curl));
  if (caveat) parts[2].append(make("p", { class: "caveat" }, text(caveat)));
  exchange.append(make("div", { class: "messages" }, ...parts));
}

/** @param {HTMLElement} opened A case or an exchange gets its content when it is first opened. */
function fill(opened) {
  drawDiagram(opened);
  drawMessages(opened);
}

// ---- The filter

/** Where a case may have the words of a search. The nearer a case is to them, the earlier it is listed. */
const PLACES = ["in the case itself", "in a requirement that it checks", "in a message"];

/** @type {Map<HTMLElement, string[]>} */
const searchable = new Map();

/**
 * @param {string} selector
 * @param {HTMLElement} within
 */
function textsOf(selector, within) {
  return all(selector, within).map((part) => part.textContent ?? "");
}

/** Gives each case a text for each of the places. Times and commands are in none. */
function indexCases() {
  /** @type {Map<string | null, string[]>} */
  const requirements = new Map(cases.map((item) => [`#${item.id}`, []]));
  for (const row of all("#requirements tr[id]")) {
    const text = textsOf(".rule, .source-of", row).join(" ");
    all(".links a", row).forEach((link) => requirements.get(link.getAttribute("href"))?.push(text));
  }
  for (const item of cases) {
    const own = textsOf(".name, .clause, .purpose dd, .reason, .finding > p, .finding .pair pre", item);
    const rows = packedDiagrams.get(item)?.[1].flatMap((section) => section[3]);
    const runs = rows?.flatMap(([, , , , [, request, response]]) => [request, response])
      ?? all("[data-request]", item).flatMap(({ dataset }) => [dataset.request ?? "", dataset.response ?? ""]);
    const folded = new Set([...new Set(runs)].flatMap((run) => linesOf(run, item)));
    const messages = [...textsOf(".telling :is(.request, .response) pre, .forms", item), ...folded];
    searchable.set(item, [own, requirements.get(`#${item.id}`) ?? [], messages].map((texts) => texts.join("\n")));
  }
}

/** @param {string} word As a subclause, "7.2" is in "7.2.12", but not in "6.7.2", "7.21" or "7.2 ms". */
function patternFor(word) {
  const literal = word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return new RegExp(/^\d+(\.\d+)+$/.test(word) ? `(?<![\\d.])${literal}(?!\\d| m?s\\b)` : literal, "i");
}

/**
 * Shows a case if it has all the words, with the line that is the farthest from it.
 * @param {HTMLElement} item
 * @param {RegExp[]} words
 * @returns {number} The index of that line's place.
 */
function searchCase(item, words) {
  const texts = searchable.get(item) ?? [];
  const places = words.map((word) => texts.findIndex((text) => word.test(text)));
  const place = Math.max(0, ...places);
  item.hidden = !hasVerdict(item) || places.includes(-1);
  item.querySelector(".hit")?.remove();
  if (place > 0 && !item.hidden) {
    const at = texts[place].search(words[places.indexOf(place)]);
    const start = Math.max(texts[place].lastIndexOf("\n", at) + 1, at - 40);
    const gap = start && texts[place][start - 1] !== "\n" ? "…" : "";
    const excerpt = texts[place].slice(start, start + 140).split("\n")[0].trim();
    one("summary", item).append(make("span", { class: "hit" }, `${PLACES[place]}: ${gap}${excerpt}`));
  }
  return place;
}

/** @param {HTMLElement} item */
function hasVerdict(item) {
  return !verdictBox.value || (item.dataset.verdict ?? "").split(" ").includes(verdictBox.value);
}

/** @param {HTMLElement[]} items */
function countShown(items) {
  return items.filter((item) => !item.hidden).length;
}

/** The filter that the lists show. */
let applied = "";

function filter() {
  if (applied === filterInAddress()) return;
  applied = filterInAddress();
  const words = searchBox.value.split(/\s+/).filter(Boolean).map(patternFor);
  if (words.length && !searchable.size) indexCases();
  const places = cases.map((item) => searchCase(item, words));
  const byPlace = PLACES.map((_, place) => cases.filter((_, index) => places[index] === place));
  one("#case-list").append(...byPlace.flat());
  for (const row of all(".requirements tr[data-verdict]")) {
    const text = `${row.dataset.clause} ${textsOf("td + td", row).join(" ")}`;
    row.hidden = !hasVerdict(row) || !words.every((word) => word.test(text));
  }
  for (const clause of all(".requirements tbody")) {
    clause.hidden = !clause.querySelector("tr[data-verdict]:not([hidden])");
  }
  const [ofCases, ofRequirements] = [cases, all("#requirements tr[id]")].map((items) => `${countShown(items)} of ${items.length}`);
  const found = byPlace.flatMap((items, place) => (countShown(items) ? [`${countShown(items)} ${PLACES[place]}`] : []));
  const where = words.length && found.length ? ` Matches: ${found.join(", ")}.` : "";
  one("#shown").textContent = applied && `The filter shows ${ofCases} cases and ${ofRequirements} requirements.${where}`;
}

// ---- The address, as in #case:formation/plain&text=multicast&verdict=fail

function filterInAddress() {
  const fields = [searchBox, verdictBox].filter((field) => field.value);
  return fields.map((field) => `&${field.name}=${encodeURIComponent(field.value)}`).join("");
}

/** @param {string} id Of the element that the reader is at. */
function addressOf(id) {
  return `#${encodeURIComponent(id).replaceAll("%2F", "/").replaceAll("%3A", ":")}${filterInAddress()}`;
}

function readAddress() {
  const fields = new URLSearchParams(`at=${location.hash.slice(1)}`);
  return { id: fields.get("at") ?? "", text: fields.get("text") ?? "", verdict: fields.get("verdict") ?? "" };
}

/**
 * Writes down where the reader is, for a reload, for Back and for sharing.
 * @param {Element | null | undefined} place
 */
function remember(place) {
  history.scrollRestoration = place ? "manual" : "auto";
  history.replaceState({ top: place?.getBoundingClientRect().top }, "", addressOf(place?.id ?? ""));
}

/**
 * Opens an element and scrolls to it, even if the filter hides it.
 * @param {string} id
 */
function reveal(id) {
  const owner = document.getElementById(id.replace(/^exchange:(.*):\d+$/, "case:$1"));
  if (owner) drawDiagram(owner);
  const target = document.getElementById(id);
  if (target?.closest("[hidden]")) {
    form.reset();
    filter();
  }
  for (let part = target; part; part = part.parentElement) {
    if (part instanceof HTMLDetailsElement) part.open = true;
  }
  if (target) fill(target);
  all(".current").forEach((earlier) => earlier.classList.remove("current"));
  target?.classList.add("current");
  target?.scrollIntoView();
  return target;
}

function followAddress() {
  const { id, text, verdict } = readAddress();
  [searchBox.value, verdictBox.value] = [text, verdict];
  filter();
  const target = reveal(id);
  const top = history.state?.top;
  if (target && typeof top === "number") scrollBy(0, target.getBoundingClientRect().top - top);
  if (!target && applied) one("#lists").scrollIntoView();
}

/** @param {HTMLAnchorElement} link */
function followLink(link) {
  const id = (link.getAttribute("href") ?? "").slice(1);
  remember(link.closest(".problem, .case, tr[id]") ?? placeInView());
  history.pushState(null, "", addressOf(id));
  remember(reveal(id));
}

/** The first thing with an id that can be seen. */
function placeInView() {
  return all("h2[id], .problem, .case, tr[id], section[id]:not(#cases, #requirements)").find((place) => {
    const { bottom, height } = place.getBoundingClientRect();
    return height > 0 && bottom > 0;
  });
}

/** @param {MouseEvent} event */
function onClick(event) {
  const clicked = /** @type {Element} */ (event.target).closest("a, summary");
  const toggled = clicked?.parentElement;
  if (clicked instanceof HTMLAnchorElement && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
    event.preventDefault();
    followLink(clicked);
  } else if (toggled instanceof HTMLDetailsElement && toggled.matches(".case, .exchange")) {
    // The click has not toggled it yet.
    const isOpening = !toggled.open;
    if (isOpening) fill(toggled);
    remember(isOpening && toggled.id ? toggled : toggled.parentElement?.closest(".case"));
  }
}

function onFilter() {
  filter();
  one("#lists").scrollIntoView();
  remember(null);
}

function start() {
  form.addEventListener("input", onFilter);
  form.addEventListener("change", () => applied === filterInAddress() || onFilter());
  form.addEventListener("submit", (event) => event.preventDefault());
  document.addEventListener("toggle", (event) => fill(/** @type {HTMLElement} */ (event.target)), true);
  document.addEventListener("click", onClick);
  window.addEventListener("popstate", followAddress);
  // The reader may have begun while the page was unpacked.
  all("details[open]").forEach(fill);
  if (location.hash) followAddress();
  else filter();
  document.body.classList.add("ready");
}

// A browser that cannot unpack goes on showing the note on where the exchanges are.
unpack().finally(start);

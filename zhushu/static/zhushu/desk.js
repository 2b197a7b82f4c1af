// The desk's conveniences: live progress, keys for review, and selecting text. Each page works without them.
"use strict";

// Milliseconds between looks at a running job: shorter is smoother and asks more often.
const POLL_PAUSE = 700;
const MEGABYTE = 1024 * 1024;

const parse = (html) => new DOMParser().parseFromString(html, "text/html");
const isTyping = (event) => event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input, select, textarea");

// The selection within one pane, with offsets in code points of the whole text, as the server counts them.
function selected() {
  const selection = getSelection();
  if (selection.isCollapsed) return null;
  const range = selection.getRangeAt(0).cloneRange();
  const panes = [...document.querySelectorAll("[data-pane]")].filter((pane) => range.intersectsNode(pane));
  if (panes.length !== 1) return null;
  const [pane] = panes;
  if (!pane.contains(range.startContainer)) range.setStart(pane, 0);
  if (!pane.contains(range.endContainer)) range.setEnd(pane, pane.childNodes.length);
  const before = new Range();
  before.setStart(pane, 0);
  before.setEnd(range.startContainer, range.startOffset);
  const start = Number(pane.dataset.start) + [...before.toString()].length;
  const text = range.toString();
  return text ? { pane, start, end: start + [...text].length, text: text.replaceAll("\n", "") } : null;
}

function checkSizes(form) {
  const { fileMegabytes, totalMegabytes, files: most, tooLarge, sending } = form.dataset;
  form.addEventListener("change", ({ target }) => {
    if (!target.files) return;
    const sizes = [...target.files].map((file) => file.size / MEGABYTE);
    const total = sizes.reduce((sum, size) => sum + size, 0);
    const over = sizes.length > most || total > totalMegabytes || sizes.some((size) => size > fileMegabytes);
    target.setCustomValidity(over ? tooLarge : "");
    target.reportValidity();
  });
  form.addEventListener("submit", () => (form.querySelector("[data-status]").textContent = sending));
}

async function followJob(job) {
  for (let active = true; active; ) {
    await new Promise((resolve) => setTimeout(resolve, POLL_PAUSE));
    const html = await fetch(location.href).then((answer) => (answer.status < 500 ? answer.text() : "")).catch(() => "");
    if (!html) continue;
    const page = parse(html);
    if (!page.getElementById("job")) return location.reload();
    // Only what has changed is replaced, so that focus stays and nothing is announced twice.
    for (const part of job.children) {
      const fresh = page.getElementById(part.id);
      if (part.id === "job-steps" || part.textContent !== fresh.textContent) part.replaceChildren(...fresh.childNodes);
    }
    document.title = page.title;
    active = "active" in page.getElementById("job").dataset;
  }
}

function runQueue(queue) {
  const judged = [];
  const cardOf = (element) => element.closest("article");
  let saving = Promise.resolve();
  // Changes are saved one after another, and the editor need not wait for any of them.
  const inTurn = (step) => (saving = saving.then(step));

  function recount(card, step) {
    const group = card.matches(".unreviewed") ? "open" : card.matches(".rejected") ? "rejected" : "passed";
    for (const count of document.querySelectorAll(`[data-count=${group}], [data-count=all]`)) {
      count.textContent = (Number(count.textContent.replace(/\D/g, "")) + step).toLocaleString("en");
    }
  }

  async function save(id, key) {
    const card = document.getElementById(id);
    const button = card?.querySelector(`button[data-key="${key}"]`);
    if (!button) return card?.removeAttribute("aria-busy");
    const body = new URLSearchParams([...new FormData(button.form, button), ["card", ""]]);
    const url = button.getAttribute("formaction") ?? button.form.getAttribute("action");
    const answer = await fetch(url, { method: "POST", body, redirect: "manual", keepalive: true }).catch(() => null);
    card.removeAttribute("aria-busy");
    if (answer?.type === "opaqueredirect") return location.reload();
    card.querySelector("[role=alert]")?.remove();
    if (!answer?.ok) {
      card.append(Object.assign(document.createElement("div"), { className: "message error", role: "alert", textContent: queue.dataset.failed }));
      return card.focus();
    }
    const fresh = parse(await answer.text()).querySelector("article");
    const heir = card.contains(document.activeElement) && (fresh ?? card.nextElementSibling ?? card.previousElementSibling);
    recount(card, -1);
    if (fresh) recount(fresh, 1);
    card.replaceWith(...(fresh ? [fresh] : []));
    if (heir) heir.focus();
    if (!fresh) return;
    const said = [fresh.querySelector("h3"), fresh.querySelector("[data-verdict]")].map((part) => part.textContent);
    document.getElementById("queue-status").textContent = said.join(": ");
  }

  function act(card, key) {
    card.setAttribute("aria-busy", "true");
    inTurn(() => save(card.id, key));
    if (key === "u") {
      if (judged.includes(card.id)) judged.splice(judged.lastIndexOf(card.id), 1);
      return card.focus();
    }
    judged.push(card.id);
    card.nextElementSibling?.focus();
    const onlyOpen = (new URLSearchParams(location.search).get("show") ?? "open") === "open";
    inTurn(() => onlyOpen && !queue.querySelector(".unreviewed") && document.querySelector(".pagination") && location.reload());
  }

  queue.addEventListener("submit", (event) => {
    event.preventDefault();
    act(cardOf(event.target), event.submitter.dataset.key);
  });
  queue.addEventListener("keydown", (event) => {
    if (isTyping(event)) return;
    // By the key's place if it gave no Latin letter, as under a Chinese input method.
    const key = (/^[a-z]$/i.test(event.key) ? event.key : event.code.replace(/^Key/, "")).toLowerCase();
    const card = cardOf(event.target);
    if (key === "j" || key === "k") (key === "j" ? card.nextElementSibling : card.previousElementSibling)?.focus();
    else if (event.repeat) return;
    else if (key === "a" || key === "r") act(card, key);
    else if (key === "u") act((!card.querySelector('[data-key="u"]') && document.getElementById(judged.at(-1))) || card, key);
    else if (["e", "n", "b"].includes(key)) inTurn(() => document.getElementById(card.id)?.querySelector(`[data-key="${key}"]`).click());
    else return;
    event.preventDefault();
  });
  queue.querySelector("article")?.focus({ preventScroll: true });
}

// A link that adds a gloss takes along the words selected beside it.
function carrySelection({ target }) {
  const link = target.closest("a[data-add]");
  const words = link && selected();
  if (!words || !link.closest("[data-selecting]").contains(words.pane)) return;
  const url = new URL(link.href);
  url.pathname = url.pathname.replace(/\d+\/add$/, `${words.start}/add`);
  url.searchParams.set("statement", words.text);
  url.searchParams.set("statement_at", words.start);
  link.href = url;
}

function fillGloss(form) {
  const { statement, word, definition } = form.elements;
  const typed = new Set([word, definition].filter((field) => field.value));
  // Most statements run 鮮，少也: a guess at the two parts saves typing, and never replaces what the editor gave.
  function guess() {
    const [, head, rest] = statement.value.match(/^(.+?)者?[，,：:]\s*(?:猶|犹|謂|谓)?(.+?)也?[。；.;]?$/u) ?? [];
    if (head && !typed.has(word)) word.value = head;
    if (head && !typed.has(definition)) definition.value = rest;
  }
  form.addEventListener("input", ({ target }) => typed.add(target));
  document.addEventListener("selectionchange", () => {
    const words = selected();
    if (!words) return;
    const field = form.elements[words.pane.dataset.pane];
    field.value = words.text;
    form.querySelector(`input[type=hidden][name=${field.name}_at]`).value = words.start;
    typed.add(field);
    if (field === word) document.getElementById("places")?.remove();
    guess();
  });
  guess();
  (form.querySelector("[aria-invalid=true]") ?? (statement.value ? definition : statement)).focus();
}

function moveEnds(form) {
  let moving = Promise.resolve();
  async function show(changes) {
    const body = new URLSearchParams(new FormData(form));
    for (const [name, value] of Object.entries(changes)) body.set(name, value);
    const answer = await fetch(location.href, { method: "POST", body, redirect: "manual" }).catch(() => null);
    const fresh = answer?.ok && parse(await answer.text()).getElementById(form.id);
    if (!fresh) return location.reload();
    const focused = document.activeElement.value;
    form.replaceChildren(...fresh.childNodes);
    reveal(form);
    (form.querySelector(`button[value="${focused}"]:enabled`) ?? form.querySelector("button")).focus();
  }
  const move = (changes) => (moving = moving.then(() => show(changes)));
  document.addEventListener("pointerup", () => {
    const words = selected();
    if (words) move({ start: words.start, end: words.end });
  });
  form.addEventListener("submit", (event) => {
    if (event.submitter.name !== "nudge") return;
    event.preventDefault();
    move({ nudge: event.submitter.value });
  });
  form.addEventListener("keydown", (event) => {
    const button = !isTyping(event) && form.querySelector(`[data-key="${event.shiftKey ? "Shift+" : ""}${CSS.escape(event.key)}"]`);
    if (!button) return;
    event.preventDefault();
    move({ nudge: button.value });
  });
  form.querySelector("button").focus({ preventScroll: true });
}

function reveal(root) {
  for (const hint of root.querySelectorAll("[data-needs-script]")) hint.hidden = false;
}

reveal(document);
document.querySelectorAll("form[data-too-large]").forEach(checkSizes);
document.querySelectorAll("#job[data-active]").forEach(followJob);
document.querySelectorAll("#queue").forEach(runQueue);
document.querySelectorAll("form#gloss").forEach(fillGloss);
document.querySelectorAll("form#quotation").forEach(moveEnds);
document.addEventListener("click", carrySelection);

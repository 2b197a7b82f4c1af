// Conveniences for every page. Each page works without them.
"use strict";

// Milliseconds of quiet before suggestions are fetched: shorter feels quicker and asks more often.
const TYPING_PAUSE = 120;

document.addEventListener("keydown", (event) => {
  if (event.key === "/" && !event.ctrlKey && !event.metaKey && !event.target.closest("input, textarea, select")) {
    event.preventDefault();
    document.getElementById("lookup").focus();
  }
});

document.querySelectorAll("input[data-suggest]").forEach((input, index) => {
  const list = Object.assign(document.createElement("datalist"), { id: `suggestions-${index}` });
  input.form.append(list);
  input.setAttribute("list", list.id);
  let timer;

  async function suggest() {
    const typed = input.value.trim();
    const response = typed && (await fetch(`${input.dataset.suggest}?${new URLSearchParams({ q: typed })}`));
    const suggestions = response && response.ok && !response.redirected ? (await response.json()).suggestions : [];
    if (typed !== input.value.trim()) return;
    // A browser hides the options that lack the typed text, so 鮮 is labelled with the 鲜 that found it.
    const label = (term) => (term.startsWith(typed) ? "" : typed + [...term].slice([...typed].length).join(""));
    list.replaceChildren(...suggestions.map(({ term }) => new Option(label(term), term)));
  }

  for (const type of ["input", "compositionend"]) {
    input.addEventListener(type, (event) => {
      clearTimeout(timer);
      if (!event.isComposing) timer = setTimeout(() => suggest().catch(() => list.replaceChildren()), TYPING_PAUSE);
    });
  }
});

for (const button of document.querySelectorAll("button[data-copy]")) {
  const source = document.getElementById(button.dataset.copy);
  button.hidden = false;
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(source.textContent);
      button.nextElementSibling.textContent = button.dataset.done;
    } catch {
      // Over plain HTTP there is no clipboard to write to; the reader can copy the selection.
      getSelection().selectAllChildren(source);
    }
  });
}

for (const form of document.querySelectorAll("form[data-most]")) {
  const boxes = [...form.querySelectorAll("input[type=checkbox]")];
  const limit = () => {
    const full = boxes.filter((box) => box.checked).length >= Number(form.dataset.most);
    for (const box of boxes) box.disabled = full && !box.checked;
  };
  form.addEventListener("change", limit);
  limit();
}

// Shows the notes on a chosen word or sentence without reloading the page. The links work as well without it.
"use strict";

{
  const text = document.querySelector(".classic-text");
  const panel = document.getElementById("panel");
  const body = panel.querySelector(".panel-body");
  const stops = [...text.querySelectorAll(".word, .handle")];
  const spanOf = (address) => new URL(address).searchParams.get("at");
  let current = stops.find((stop) => spanOf(stop.href) === spanOf(location.href)) ?? stops[0];
  let pending;

  // A chapter has hundreds of words, so Tab stops at one of them and the arrow keys reach the rest.
  function moveTo(stop) {
    current.tabIndex = -1;
    current = stop;
    current.tabIndex = 0;
  }

  function mark(span) {
    for (const old of text.querySelectorAll("mark")) old.replaceWith(...old.childNodes);
    for (const old of text.querySelectorAll(".chosen")) old.classList.remove("chosen");
    for (const stop of stops.filter((stop) => spanOf(stop.href) === span)) {
      (stop.matches(".handle") ? stop.parentElement : stop).classList.add("chosen");
    }
  }

  // The passage's offset goes into the address, so that a reload finds this page of the chapter again.
  function remember(span, hash) {
    const address = new URL(location.href);
    if (span) address.searchParams.set("at", span);
    else if (address.searchParams.has("at")) {
      if (!address.searchParams.has("page")) address.searchParams.set("from", parseInt(spanOf(address), 10));
      address.searchParams.delete("at");
    }
    address.hash = hash;
    history.replaceState(null, "", address);
  }

  async function choose(link, byKeyboard) {
    const span = spanOf(link.href);
    pending?.abort();
    pending = new AbortController();
    mark(span);
    panel.ariaBusy = "true";
    try {
      const response = await fetch(`${panel.dataset.source}?at=${span}`, { signal: pending.signal });
      if (!response.ok || response.redirected) throw new Error(response.statusText);
      body.innerHTML = await response.text();
    } catch (error) {
      if (error.name !== "AbortError") location.assign(link.href);
      return;
    }
    panel.hidden = false;
    panel.ariaBusy = "false";
    panel.scrollTop = 0;
    remember(span, link.hash);
    if (byKeyboard) panel.focus({ preventScroll: true });
    // On a phone the notes rise from the foot of the screen, and must not cover their word.
    const covered = current.getBoundingClientRect().bottom + 24 - panel.getBoundingClientRect().top;
    if (getComputedStyle(panel).position === "fixed" && covered > 0) scrollBy(0, covered);
  }

  function close() {
    pending?.abort();
    panel.hidden = true;
    mark(null);
    remember(null, location.hash);
    current?.focus({ preventScroll: true });
  }

  document.addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    const sentence = getSelection().isCollapsed ? event.target.closest(".sentence") : null;
    const link = event.target.closest(".word, .handle, .choose, .close") ?? sentence?.querySelector(".handle");
    if (!link) return;
    event.preventDefault();
    if (text.contains(link)) moveTo(link);
    if (link.matches(".close")) close();
    else choose(link, event.detail === 0);
  });

  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape" && !panel.hidden) close();
    const at = stops.indexOf(event.target);
    if (at < 0 || event.altKey || event.ctrlKey || event.metaKey) return;
    const isHandle = (stop) => stop.matches(".handle");
    const next = {
      ArrowRight: stops[at + 1],
      ArrowLeft: stops[at - 1],
      ArrowDown: stops.slice(at + 1).find(isHandle),
      ArrowUp: stops.slice(0, at).findLast(isHandle),
    }[event.key];
    if (next) {
      event.preventDefault();
      moveTo(next);
      next.focus();
    }
  });

  for (const stop of stops) stop.tabIndex = stop === current ? 0 : -1;
  document.querySelector(".with-keys").hidden = matchMedia("(hover: none)").matches;
}

// Shows that the server is at work, wherever it takes more than a second.

const SHOWN_AFTER_MS = 700;
const POLL_MS = 700;
const STALLED_AFTER_MS = 30000;

/**
 * @param {string} what
 * @param {Document} page
 * @returns {() => void} Takes the notice away again.
 */
function showWork(what, page = document) {
  const notice = Object.assign(page.createElement("div"), { className: "notice working stack tight" });
  const words = Object.assign(page.createElement("p"), { role: "status", textContent: what });
  const elapsed = Object.assign(page.createElement("p"), { className: "muted small" });
  notice.append(words, Object.assign(page.createElement("progress"), { ariaLabel: what }), elapsed);
  const started = performance.now();
  const timer = setInterval(() => {
    elapsed.textContent = `${Math.ceil((performance.now() - started) / 1000)} s so far`;
    if (!notice.isConnected) page.body?.append(notice);
  }, SHOWN_AFTER_MS);
  const hide = () => {
    clearInterval(timer);
    notice.remove();
  };
  window.addEventListener("pagehide", hide, { once: true });
  return hide;
}

/**
 * Fetched here, because a page is never told when an ordinary download has begun.
 * @param {HTMLAnchorElement} link
 * @param {string} what
 */
async function download(link, what) {
  const hide = showWork(what);
  try {
    const response = await fetch(link.href);
    const name = /filename="([^"]+)"/.exec(response.headers.get("Content-Disposition") ?? "")?.[1];
    if (!response.ok || !name) throw new Error("The answer is a page, not a file.");
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement("a"), { href, download: name }).click();
  } catch {
    location.assign(link.href);
  } finally {
    hide();
  }
}

/**
 * @param {HTMLAnchorElement} link
 * @param {string} what
 * @returns {boolean} False if the browser opened no tab.
 */
function openInTab(link, what) {
  const tab = window.open(link.href, "_blank");
  // The tab's empty first document stays on view until the answer comes.
  if (tab) tab.addEventListener("pagehide", showWork(what, tab.document));
  return tab !== null;
}

/** @param {HTMLElement} region */
async function follow(region) {
  const bar = region.querySelector("progress");
  const label = region.querySelector("label");
  if (!bar || !label) return;
  let movedAt = performance.now();
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    try {
      const response = await fetch(region.dataset.progressUrl ?? "");
      // A redirect leads to the sign-in page, and so will the reload.
      const now = response.redirected ? {} : await response.json();
      if (!now.is_running) return location.reload();
      if (now.assessed !== bar.value) movedAt = performance.now();
      Object.assign(bar, { max: Math.max(now.total, now.assessed), value: now.assessed });
      label.textContent = `Evaluated ${bar.value.toLocaleString("en")} of ${bar.max.toLocaleString("en")} reports`;
    } catch {
      // The server is away for a moment: ask again.
    }
    const isMoving = performance.now() - movedAt < STALLED_AFTER_MS;
    region.querySelector("[data-when-stalled]")?.toggleAttribute("hidden", isMoving);
  }
}

/**
 * What a form or a link, or the region that it stands in, says that the server will do.
 * @param {Element} control
 */
const workOf = (control) => control.closest("[data-progress]")?.getAttribute("data-progress");

window.addEventListener("submit", (event) => {
  const what = event.target instanceof Element && workOf(event.target);
  if (what && !event.defaultPrevented) showWork(what);
});

window.addEventListener("click", (event) => {
  const link = event.target instanceof Element && event.target.closest("a");
  const isPlainClick = !(event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey);
  if (!(link instanceof HTMLAnchorElement) || !isPlainClick) return;
  const what = workOf(link);
  if (!what) return;
  if (link.hasAttribute("download")) {
    event.preventDefault();
    download(link, what);
  } else if (!link.target) {
    showWork(what);
  } else if (openInTab(link, what)) {
    event.preventDefault();
  }
});

for (const region of document.querySelectorAll("[data-progress-url]")) {
  if (region instanceof HTMLElement) follow(region);
}

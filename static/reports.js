// A revision's page: it follows the issue of an approved revision, and keeps unsent text across reloads.

const QUICK_POLL_MS = 100;
const SLOW_POLL_MS = 2000;
const QUICK_FOR_MS = 5000;
const UNUSUAL_WAIT_MS = 20000;

async function followIssue(notice) {
  const { statusUrl, issueError } = notice.dataset;
  const started = performance.now();
  for (;;) {
    try {
      const response = await fetch(statusUrl);
      // A redirect leads to the sign-in page, and so will the reload.
      const now = response.redirected ? {} : await response.json();
      if (now.state !== "approved" || now.issue_error !== issueError) {
        location.replace(location.pathname);
        return;
      }
      const stage = notice.querySelector("[data-stage]");
      if (stage && now.stage && stage.textContent !== now.stage) stage.textContent = now.stage;
    } catch {
      // The server is away for a moment: ask again.
    }
    const waited = performance.now() - started;
    const isAtWork = Boolean(notice.querySelector("[data-stage]")?.textContent);
    notice.querySelector("[data-when-slow]")?.toggleAttribute("hidden", isAtWork || waited < UNUSUAL_WAIT_MS);
    const quick = !issueError && waited < QUICK_FOR_MS;
    await new Promise((resolve) => setTimeout(resolve, quick ? QUICK_POLL_MS : SLOW_POLL_MS));
  }
}

// Sending one form must not empty the others, nor must an expired sign-in.
function keepDrafts(region) {
  const key = `drafts:${region.dataset.draftsKey}`;
  const kept = JSON.parse(sessionStorage.getItem(key)) ?? { texts: {} };
  const save = () => sessionStorage.setItem(key, JSON.stringify(kept));
  if (document.querySelector("main > .notice.success")) delete kept.texts[kept.sent];
  delete kept.sent;
  for (const area of region.querySelectorAll("textarea")) {
    const isTypedAlready = area.value !== area.defaultValue;
    if (isTypedAlready) kept.texts[area.id] = area.value;
    else area.value ||= kept.texts[area.id] ?? "";
  }
  save();
  region.addEventListener("input", ({ target }) => {
    if (!target.matches("textarea")) return;
    kept.texts[target.id] = target.value;
    save();
  });
  region.addEventListener("submit", ({ target }) => {
    kept.sent = target.querySelector("textarea")?.id;
    save();
  });
}

document.querySelectorAll("[data-status-url]").forEach(followIssue);
document.querySelectorAll("[data-drafts-key]").forEach(keepDrafts);

// Requests to the server, and what the page says when one fails.
import { outgoing } from "./draft.js";
import { element } from "./state.js";

const trouble = document.getElementById("trouble");

// Signing in again, in any tab, replaces the token that the page was rendered with.
export const csrfToken = () => document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "";

class Failure extends Error {
  constructor(kind, message, differences = []) {
    super(message);
    Object.assign(this, { kind, differences });
  }
}

function send(action, body) {
  return fetch(`${location.pathname}${action}`, {
    method: "POST",
    headers: { "Content-Type": "application/json", "X-CSRFToken": csrfToken() },
    body: JSON.stringify(body, (key, value) => (typeof value === "string" ? (value.toWellFormed?.() ?? value) : value)),
    redirect: "manual",
  }).catch(() => null);
}

// Gives the text of the answer, or throws a Failure.
export async function post(action) {
  const draft = outgoing();
  let response = await send(action, draft.body());
  if (response?.status === 204) response = await send(action, draft.wholeBody());
  const text = await response?.text().catch(() => undefined);
  if (text === undefined || response.status >= 500) throw new Failure("unreachable", "The server is not answering.");
  if (response.ok) return text;
  if (response.type === "opaqueredirect" || response.status === 403) throw new Failure("signed-out", "Your sign-in has expired.");
  if (response.status === 404) throw new Failure("refused", "This EUT has been deleted.");
  const answer = response.headers.get("Content-Type") === "application/json" ? JSON.parse(text) : { message: "The entries are too large to send." };
  throw new Failure(response.status === 409 ? "conflict" : "refused", answer.message, answer.differences);
}

export function showTrouble(failure) {
  if (!(failure instanceof Failure)) throw failure;
  trouble.hidden = false;
  trouble.querySelector("[data-message]").textContent = failure.message;
  for (const part of trouble.querySelectorAll("[data-when]")) part.hidden = part.dataset.when !== failure.kind;
  trouble.querySelector("ul").replaceChildren(...failure.differences.map((text) => element("li", {}, text)));
}

export function clearTrouble() {
  trouble.hidden = true;
}

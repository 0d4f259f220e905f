// Sends JSON to the site, and sorts out the ways in which that can fail.

import { words } from "./words.js";

const TIMEOUT_MS = 15000;

/** Resolves to {outcome, answer}. The outcome is "ok", "refused", "signed-out" or "offline". */
export async function send(url, message) {
  try {
    const response = await fetch(url, {
      method: "POST",
      headers: { "Content-Type": "application/json", "X-CSRFToken": csrfToken() },
      body: JSON.stringify(message),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    if (response.ok) return { outcome: "ok", answer: await response.json() };
    if (response.status === 409 || response.status === 413) return { outcome: "refused", answer: await response.json() };
    if (response.status === 401 || response.status === 403) return { outcome: "signed-out" };
    if (response.status === 400 || response.status === 404) {
      return { outcome: "refused", answer: { error: words("This page is out of date. Reload it.") } };
    }
    if (response.status === 500) {
      return { outcome: "refused", answer: { error: words("The site failed on that. Reload the page to see what is saved.") } };
    }
  } catch {
    // No answer at all is the same, to her, as a server that is down.
  }
  return { outcome: "offline" };
}

export function signInLink() {
  const link = document.createElement("a");
  link.href = `/sign-in/?next=${encodeURIComponent(location.pathname)}`;
  link.textContent = words("Sign in again");
  return link;
}

// The cookie is newer than the page if she has signed in again in another tab.
function csrfToken() {
  return document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? "";
}

// On any page: sends the wishes that are waiting on this device, and says so for as long as some are not saved.

import { Outbox, outboxKey, outboxKeys } from "./outbox.js";
import { words } from "./words.js";

const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
const openSheet = document.getElementById("sheet"); // it looks after its own

for (const key of outboxKeys()) {
  if (!openSheet || key !== outboxKey(openSheet.dataset.kind)) watch(key);
}

function watch(key) {
  const banner = element("div");
  document.getElementById("unsent").append(banner);
  const outbox = new Outbox(key, (outcome, answer) => outcome === "sending" || show(answer));
  const onHome = document.querySelector(`a[href="${outbox.path}"] [data-unless-unsent]`);

  function show(answer) {
    if (outbox.isEmpty && outbox.path === location.pathname) return location.reload();
    if (outbox.isEmpty) {
      const text = [words("The wishes that were waiting on this device are now saved."), ...answer.notes].join(" ");
      Object.assign(banner, { className: `alert alert-${answer.notes.length ? "warning" : "success"}`, textContent: text });
      if (onHome) onHome.textContent = words("Answered.");
      return;
    }

    const text = [words("Some wishes that you entered on this device are not saved."), answer?.error ?? ""].join(" ");
    if (banner.firstChild?.textContent === text) return; // or each retry would take the focus off its buttons
    const open = element("a", { className: "btn btn-sm btn-primary", href: outbox.path, textContent: words("Open the sheet") });
    const discard = element("button", { className: "btn btn-sm btn-outline-primary", textContent: words("Discard them") });
    discard.addEventListener("click", () => {
      outbox.discard();
      location.reload();
    });
    banner.className = "alert alert-warning actions";
    banner.replaceChildren(element("span", { className: "me-auto", textContent: text }), open, discard);
    if (onHome) onHome.textContent = words("Some are not saved yet.");
  }

  show();
  outbox.flush();
}

// The calendar of wishes. A day's wishes are a value by key, which is a shift's id or "off".

import { signInLink } from "./api.js";
import { Outbox, outboxKey } from "./outbox.js";
import { words } from "./words.js";

const CHOICES = {
  3: {
    mark: ["★", "wants-off", words("first-choice day off")],
    noneLeft: words("You have no first choices left. Tap one that you have used, to free it."),
  },
  1: {
    mark: ["☆", "would-like-off", words("second-choice day off")],
    noneLeft: words("You have no second choices left. Tap one that you have used, to free it."),
  },
};
const NOTE_PAUSE_MS = 600;

const state = JSON.parse(document.getElementById("sheet-state").textContent);
const sheet = document.getElementById("sheet");
const status = document.getElementById("save-status");
const note = document.getElementById("note");
const days = [...sheet.querySelectorAll("[data-day]")];
const outbox = new Outbox(outboxKey(state.kind), report);
const overtaken = document.getElementById("overtaken");
let leaveFor = null;
let noteTimer;

const saved = (key) => (key === "note" ? state.note : (state.days[key] ?? {}));
const hold = (key, value) => outbox.hold(key, value, saved(key));
const wishesOn = (day) => outbox.changes[day] ?? saved(day);
const picked = (name) => sheet.querySelector(`[name="${name}"]:checked`).value;
const atWork = days.filter((button) => !button.matches(".leave"));
const used = (points) => atWork.filter((button) => wishesOn(button.dataset.day).off === points).length;
const left = (points) => (state.quotas ? state.quotas[points] - used(points) : Infinity);

/** What the brush sets, as [key, value] pairs. */
function stroke() {
  const [key, points] = picked("brush").split(":");
  if (key === "clear") return [];
  if (state.kind === "favourites") return [[key, Number(points ?? 1)]];
  const keys = key === "work" ? state.shifts.map((shift) => shift.key) : [key];
  return keys.map((each) => [each, Number(picked("score"))]);
}

/** Paints the days, or wipes the brush off them if they all have it already. */
function paint(buttons) {
  const pairs = stroke();
  const targets = buttons.filter((button) => !button.disabled).map((button) => button.dataset.day);
  const isWipe = targets.every((day) => pairs.every(([key, value]) => wishesOn(day)[key] === value));
  let refusal = "";
  for (const day of targets) {
    const wishes = pairs.length ? { ...wishesOn(day) } : {};
    for (const [key, value] of pairs) {
      const isNewDayOff = state.kind === "favourites" && key === "off" && !isWipe && wishes.off !== value;
      if (isNewDayOff && left(value) <= 0) {
        refusal = CHOICES[value].noneLeft;
        continue;
      }
      if (state.kind === "favourites" && key !== "off") state.shifts.forEach((shift) => delete wishes[shift.key]);
      if (isWipe || !value) delete wishes[key];
      else wishes[key] = value;
    }
    if (JSON.stringify(wishes) !== JSON.stringify(wishesOn(day))) hold(day, wishes);
  }
  state.refusal = refusal;
  outbox.flush();
  if (refusal) say("warn", refusal);
  draw();
}

/** A day's wishes, each as [text, class, spoken words]. */
function marks(wishes) {
  const isScores = state.kind === "scores";
  const found = state.shifts
    .filter((shift) => shift.key in wishes)
    .map(({ key, code, title, colour }) =>
      isScores
        ? [`${code}:${wishes[key]}`, `shift-${colour}`, words("{shift} scored {score}", { shift: title, score: wishes[key] })]
        : [code, `shift-${colour}`, words("prefers {shift}", { shift: title })],
    );
  if (!wishes.off) return found;
  if (!isScores) return [...found, (CHOICES[wishes.off] ?? CHOICES[3]).mark];
  const fields = { score: wishes.off };
  return [...found, [words("off:{score}", fields), "scored", words("day off scored {score}", fields)]];
}

function draw() {
  for (const button of days) {
    const shown = marks(wishesOn(button.dataset.day));
    const chips = shown.map(([textContent, className]) =>
      Object.assign(document.createElement("span"), { textContent, className }),
    );
    button.querySelector(".marks")?.replaceChildren(...chips);
    button.ariaLabel = [button.dataset.label, ...shown.map((mark) => mark[2])].join(", ");
    button.classList.toggle("unsaved", button.dataset.day in { ...outbox.changes, ...outbox.overtaken });
  }
  drawOvertaken();
  for (const counter of sheet.querySelectorAll("[data-left]")) {
    const count = state.quotas && Math.max(0, left(Number(counter.dataset.left)));
    if (state.quotas) counter.textContent = words("({count} left)", { count });
  }
}

function drawOvertaken() {
  const lines = Object.entries(outbox.overtaken).map(([key, value]) => {
    if (key === "note") return words("Your note: “{note}”", { note: value });
    const day = days.find((button) => button.dataset.day === key)?.dataset.name ?? key;
    return `${day}: ${marks(value).map((mark) => mark[2]).join(", ") || words("no wish")}`;
  });
  overtaken.hidden = !lines.length;
  overtaken.firstElementChild.textContent = words(
    "The sheet has been changed elsewhere, so this is not saved. {changes}.",
    { changes: lines.join(". ") },
  );
}

function pointToOvertaken() {
  if (overtaken.hidden) return;
  leaveFor = null;
  say("warn", words("Not all of it is saved."));
  overtaken.scrollIntoView({ block: "center" });
}

function statusButton(textContent, act) {
  const button = Object.assign(document.createElement("button"), { className: "btn btn-sm btn-link py-0", textContent });
  button.addEventListener("click", act);
  return button;
}

/** Takes back the days that a copy has filled. */
function undoButton(filled) {
  return statusButton(words("Undo"), () => {
    filled.forEach((day) => hold(day, {}));
    outbox.flush();
    draw();
  });
}

function discard() {
  outbox.discard();
  if (note) note.value = state.note;
  say("", words("Your unsaved changes are discarded."));
  draw();
}

/** A failure is not said again at each retry, which would take the focus off its button. */
function say(tone, ...parts) {
  if (tone === "bad" && status.textContent === parts.map((part) => part.textContent ?? part).join("")) return;
  status.className = tone;
  status.replaceChildren(...parts);
}

function report(outcome, answer, sent) {
  const kept = words("Your changes are kept on this device.");
  if (outcome === "sending") {
    if (status.className !== "bad") say("", words("Saving…"));
  } else if (outcome === "ok") {
    const filled = Object.keys(answer.days).filter((day) => sent.fill && !(day in state.days) && !(day in sent));
    Object.assign(state, { days: answer.days, note: answer.note });
    if (note && !("note" in outbox.changes)) note.value = state.note;
    const notes = [state.refusal, ...answer.notes].filter(Boolean).join(" ");
    state.refusal = "";
    say(notes ? "warn" : "good", notes || words("✓ Saved"));
    if (filled.length) status.append(undoButton(filled));
    if (leaveFor && outbox.isEmpty) location.assign(leaveFor);
  } else {
    leaveFor = null;
    const fail = (...parts) => say("bad", ...parts, statusButton(words("Discard them"), discard));
    if (outcome === "offline") fail(words("No connection."), " ", kept, " ", words("They will be sent when it is back."));
    if (outcome === "signed-out") fail(words("Your sign-in has expired."), " ", kept, " ", signInLink());
    if (outcome === "refused") fail(words("Not saved."), " ", answer.error, " ", kept);
  }
  draw();
  if (outcome === "ok") pointToOvertaken();
}

sheet.addEventListener("click", (event) => {
  const button = event.target.closest("button");
  if (button?.dataset.day) paint([button]);
  else if (button?.matches(".fill-week")) paint([...button.parentElement.querySelectorAll("[data-day]")]);
  else if (event.detail > 1) return; // a second copy would take the first one's Undo away
  else if (button?.dataset.fill) order("fill", button.dataset.fill);
  else if (button?.dataset.done) {
    leaveFor = button.dataset.done;
    order("done", true);
  } else if (button?.dataset.overtaken) settle(button.dataset.overtaken === "use");
});

function order(key, value) {
  outbox.hold(key, value);
  outbox.flush();
}

function settle(usesHers) {
  if (usesHers) Object.entries(outbox.overtaken).forEach(([key, value]) => hold(key, value));
  outbox.discard(true);
  say("", "");
  outbox.flush();
  draw();
}

if (note) {
  note.value = outbox.changes.note ?? state.note;
  note.addEventListener("input", () => {
    hold("note", note.value);
    clearTimeout(noteTimer);
    noteTimer = setTimeout(() => outbox.flush(), NOTE_PAUSE_MS);
  });
}

if (state.editable) say("", words("Each tap is saved at once."));
draw();
pointToOvertaken();
outbox.flush();

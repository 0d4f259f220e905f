// Makes a passkey or uses one, and sends the browser's answer with the form.

import { words } from "./words.js";

const form = document.getElementById("passkey-form");
const button = form.querySelector("button");
const fault = form.querySelector('[role="alert"]');
const options = JSON.parse(document.getElementById("passkey-options").textContent);

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (!window.PublicKeyCredential) return show(words("This browser cannot use passkeys."));

  button.disabled = true;
  try {
    form.elements.passkey.value = JSON.stringify(await (options.user ? make() : use()));
    form.submit();
  } catch (error) {
    button.disabled = false;
    const isTwin = error.name === "InvalidStateError";
    show(isTwin ? words("This device has a passkey of yours already.") : words("No passkey was given. Try again."));
  }
});

function show(text) {
  fault.textContent = text;
  fault.hidden = false;
}

async function make() {
  const publicKey = {
    ...options,
    challenge: decoded(options.challenge),
    user: withBytes(options.user),
    excludeCredentials: options.excludeCredentials.map(withBytes),
  };
  return asJson(await navigator.credentials.create({ publicKey }), ["clientDataJSON", "attestationObject"]);
}

async function use() {
  const publicKey = {
    ...options,
    challenge: decoded(options.challenge),
    allowCredentials: options.allowCredentials.map(withBytes),
  };
  return asJson(await navigator.credentials.get({ publicKey }), ["clientDataJSON", "authenticatorData", "signature"]);
}

// Older phones lack the browser's own conversions.
function asJson(credential, parts) {
  const response = Object.fromEntries(parts.map((part) => [part, encoded(credential.response[part])]));
  return { id: credential.id, rawId: encoded(credential.rawId), type: credential.type, response };
}

function withBytes(thing) {
  return { ...thing, id: decoded(thing.id) };
}

function decoded(text) {
  return Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
}

function encoded(buffer) {
  const text = btoa(String.fromCharCode(...new Uint8Array(buffer)));
  return text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

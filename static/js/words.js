// A script's sentences, in the reader's language. The page brings the translations.

const translations = JSON.parse(document.getElementById("script-words").textContent);

/** `template` is English, with {named} fields, and is written out in the call. */
export function words(template, fields = {}) {
  return (translations[template] ?? template).replace(/\{(\w+)\}/g, (whole, name) => fields[name] ?? whole);
}

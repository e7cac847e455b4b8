// Numbers as text, and text as elements. No string is ever parsed as markup.

const byId = (id) => document.getElementById(id);

// Each child is an element, or a string that stays text.
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

// A user's text, whose direction of writing cannot affect what is round it.
const isolated = (text) => element("bdi", "", text);

const separated = (items, separator) =>
  items.flatMap((item, k) => (k ? [separator, item] : [item]));

const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

function rounded(value, digits) {
  const short = Number(value.toPrecision(digits));
  return short && Math.abs(short) < 1e-4 ? short.toExponential() : String(short);
}

// With the digits that tell it from a value one step away.
function toStep(value, step) {
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(step)) + 1;
  return digits < 1 ? "0" : rounded(value, Math.min(digits, 17));
}

// The controls. Each is one key of the case. They are updated in place, so that a drag goes on.

import { html, say } from "./dom.js";

const STEPS = 200;
const REACH = 5; // A length's slider runs from a fifth of its value to five times it.
const STEEPEST = 80;
const QUANTITY = /^\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(.*?)\s*$/i;

let count = 0;

function parse(text) {
  const [, number, unit] = QUANTITY.exec(text) ?? [];
  return number === undefined ? null : { number: Number(number), unit };
}

/** Between a slider's position and a quantity, in the unit in which it is written. */
function scale(kind, { number, unit }) {
  const written = (value) => `${Number(value.toPrecision(3))} ${unit}`;
  if (kind === "angle") {
    const steepest = unit.startsWith("rad") ? (STEEPEST * Math.PI) / 180 : STEEPEST;
    const step = steepest / STEEPEST;
    return { unit, steps: STEEPEST, text: (at) => written(at * step), at: (value) => value / step };
  }
  const least = (number > 0 ? number : 1) / REACH;
  const growth = Math.log(REACH * REACH) / STEPS;
  return {
    unit,
    steps: STEPS,
    text: (at) => written(least * Math.exp(growth * at)),
    at: (value) => (value > 0 ? Math.log(value / least) / growth : 0),
  };
}

function typed(field, id, change) {
  const box = html("input", { id, type: "text", placeholder: field.hint, spellcheck: "false", autocomplete: "off" });
  const slider = field.kind !== "text" && html("input", { type: "range", "aria-label": `${field.label} slider` });
  let [unit, range, known] = ["", null, null];
  const place = () => {
    const quantity = parse(box.value);
    unit = quantity?.unit || unit;
    if (!slider || !quantity?.unit) return;
    const at = range?.unit === quantity.unit ? range.at(quantity.number) : -Infinity;
    if (!(at > -1 && at < range.steps + 1)) range = scale(field.kind, quantity);
    slider.max = range.steps;
    slider.value = range.at(quantity.number);
  };
  box.addEventListener("change", () => {
    if (parse(box.value)?.unit === "" && unit) box.value = `${box.value.trim()} ${unit}`;
    place();
    known = box.value;
    change(box.value.trim() || (field.hint ? null : ""));
  });
  if (slider) slider.addEventListener("input", () => range && change((known = box.value = range.text(slider.value))));
  const update = ({ value }) => {
    if (known !== null && box.value !== known) return; // It is being typed in.
    known = box.value = value;
    place();
  };
  return { input: box, elements: [slider, box], update };
}

function chosen(_, id, change) {
  const list = html("select", { id, change: () => change(list.value || null) });
  let listed;
  const update = ({ value, choices }) => {
    if (listed !== (listed = JSON.stringify(choices))) {
      list.replaceChildren(...choices.map(([key, label]) => html("option", { value: key }, label)));
    }
    list.value = value;
  };
  return { input: list, elements: [list], update };
}

function several(_, id, change) {
  let values = [];
  const chips = html("div", { class: "chips" });
  const list = html("select", { id, change: () => change([...values, list.value]) });
  const update = ({ value, choices }) => {
    values = value;
    const others = choices.filter(([key]) => !values.includes(key));
    const prompt = values.length ? "Add…" : "The part's own. Add…";
    list.replaceChildren(...[["", prompt], ...others].map(([key, label]) => html("option", { value: key }, label)));
    const remove = (name) => () => change(values.filter((other) => other !== name));
    const buttons = values.map((name) => html("button", { "aria-label": `Remove ${name}`, click: remove(name) }, `${name} ×`));
    chips.replaceChildren(...buttons, list);
  };
  return { input: list, elements: [chips], update };
}

function control(field, onEdit) {
  const id = `field-${++count}`;
  const make = field.kind === "several" ? several : field.choices ? chosen : typed;
  const own = make(field, id, (value) => onEdit(element.field, value));
  const [assumed, error] = [html("p", { class: "assumed" }), html("p", { id: `${id}-error`, class: "error", hidden: "" })];
  const layout = { length: "sliding", angle: "sliding", several: "several" }[field.kind] ?? "";
  const element = html("div", { class: `field ${layout}` }, html("label", { for: id }, field.label), own.elements, error, assumed);
  own.input.setAttribute("aria-describedby", error.id);
  element.update = (now) => {
    element.field = now;
    own.update(now);
    say(assumed, now.assumed);
  };
  element.blame = (words) => {
    say(error, words);
    own.input.setAttribute("aria-invalid", Boolean(words));
  };
  return element;
}

/** Makes `parent`'s children those of `items`, keeping each whose identity is unchanged. */
export function keep(parent, items, identity, make) {
  const old = new Map([...parent.children].map((child) => [child.identity, child]));
  const wanted = items.map((item) => old.get(identity(item)) ?? Object.assign(make(item), { identity: identity(item) }));
  for (const child of [...parent.children]) if (!wanted.includes(child)) child.remove();
  wanted.forEach((child, index) => {
    if (parent.children[index] !== child) parent.insertBefore(child, parent.children[index] ?? null);
    child.update(items[index]);
  });
}

export function showFields(parent, fields, onEdit) {
  keep(parent, fields, (field) => `${field.key} ${field.label}`, (field) => control(field, onEdit));
}

/** Puts an error beside the field that it names, or else beside the suspect. */
export function blame(message, suspect) {
  const controls = [...document.querySelectorAll(".field")];
  const named = message ? controls.filter(({ field }) => message.startsWith(`${field.where}: `)) : [];
  const isSuspect = ({ field }) => String(field.key) === suspect;
  const guilty = message && (named.find(isSuspect) ?? named[0] ?? controls.find(isSuspect));
  for (const one of controls) {
    one.blame(one === guilty && (named.length ? message.slice(one.field.where.length + 2) : message));
  }
}

// The side view, to scale and coloured by margin.

import { byId, html, svg } from "./dom.js";

const LONG = 7; // A drawing more slender than this takes a whole row.

function drawOne({ box: [x, y, length, height], caption, pieces }, onPick) {
  const polygons = (attributes) =>
    pieces.map(({ part, points }) =>
      svg("polygon", { ...attributes, points: points.join(" "), click: () => onPick(part) }, svg("title", {}, part)),
    );
  const [patches, words] = [polygons({}), html("strong")];
  const rings = [svg("path", { class: "ring" }), svg("path", { class: "ring" })];
  const picture = svg(
    "svg",
    { viewBox: `${x} ${-y - height} ${length} ${height}`, role: "img", "aria-label": "Side view, coloured by margin" },
    // A wide dark stroke under the colours leaves only the outline showing.
    svg("g", { transform: "scale(1 -1)" }, polygons({ class: "edge" }), patches, rings),
  );
  const figure = html("figure", { class: length > LONG * height && "long" }, html("figcaption", {}, words, html("span", {}, caption)), picture);
  const paint = (margins) => {
    patches.forEach((patch, index) => {
      for (const key of ["fill", "stroke"]) patch.setAttribute(key, margins.colours[index]);
    });
    words.textContent = margins.point ? `${margins.part}: ${margins.words}` : `${pieces[0].part}: no limit`;
    for (const ring of rings) ring.setAttribute("d", margins.point ? `M${margins.point}h0` : "");
  };
  return { figure, paint };
}

/** A vehicle before its changes, and after. */
export function beforeAndAfter(vehicles) {
  const one = ({ title, drawings, margins }) => {
    const drawn = drawings.map((drawing) => drawOne(drawing, () => {}));
    drawn.forEach((own, index) => own.paint(margins[index]));
    return [html("h3", {}, title), html("div", { class: "drawings" }, drawn.map((own) => own.figure))];
  };
  return html("div", { class: "vehicles" }, vehicles.filter((own) => own.drawings.length).map(one));
}

/** Returns a function that colours the drawings by a list of margins. */
export function drawVehicle(view, onPick) {
  const drawn = view.drawings.map((drawing) => drawOne(drawing, onPick));
  byId("drawings").replaceChildren(...drawn.map((one) => one.figure));
  for (const id of ["scrubber", "legend"]) byId(id).hidden = !drawn.length; // A mesh comes as pictures.
  const isOffScale = (colour) => view.scale.every((stop) => stop.colour !== colour);
  byId("grey").hidden = !view.margins.some(({ colours }) => colours.some(isOffScale));
  byId("scale").replaceChildren(
    ...view.scale.map((stop) => html("div", { style: { background: stop.colour } }, html("span", {}, stop.from))),
  );
  return (margins) => drawn.forEach((one, index) => one.paint(margins[index]));
}

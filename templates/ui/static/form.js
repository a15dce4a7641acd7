// The form's fields that follow one another: the use, the stories' roles, and the cases' ticks.
"use strict";

const entry = (name) => document.getElementById(`building.${name}`);

const use = document.getElementById("use");
use.addEventListener("change", () => {
  for (const [name, value] of Object.entries(use.selectedOptions[0].dataset)) entry(name).value = value;
});
for (const name of ["importance", "n"]) entry(name).addEventListener("input", () => (use.value = ""));

// The three counts are what is sent. The drawing shows them, and a click on it changes them.
const bands = all("#marking figure:first-child .band");
const counters = ["foundation", "basements", "appendages"].map(entry);
const counts = () => counters.map((counter) => Math.max(0, parseInt(counter.value, 10) || 0));

function roleAt(level) {
  const [foundation, basements, appendages] = counts();
  if (level <= foundation) return "foundation";
  if (level <= foundation + basements) return "basement";
  return level > bands.length - appendages ? "appendage" : "story";
}

function showRoles() {
  for (const band of bands) {
    const role = roleAt(Number(band.dataset.level));
    for (const name of ["foundation", "basement", "appendage"]) band.classList.toggle(name, name === role);
    for (const mark of all(".mark", band)) mark.classList.toggle("on", mark.dataset.role === role);
  }
}

// A role reaches from the bottom, or from the top, to the story that is marked. A second click takes it off.
function mark(level, role) {
  let [foundation, basements, appendages] = counts();
  let buried = foundation + basements;
  const less = roleAt(level) === role ? 1 : 0;
  if (role === "appendage") {
    appendages = bands.length - level + 1 - less;
    buried = Math.min(buried, bands.length - appendages);
  } else if (role === "basement") {
    buried = level - less;
    foundation = Math.min(foundation, level - 1);
  } else {
    foundation = level - less;
    buried = basements ? Math.max(buried, foundation) : foundation;
  }
  foundation = Math.min(foundation, buried);
  const values = [foundation, buried - foundation, Math.min(appendages, bands.length - buried)];
  counters.forEach((counter, index) => (counter.value = values[index] || ""));
  showRoles();
}

document.getElementById("marking")?.addEventListener("click", (event) => {
  const ring = event.target.closest(".mark");
  if (ring) mark(Number(ring.closest(".band").dataset.level), ring.dataset.role);
});
for (const counter of counters) counter.addEventListener("input", showRoles);
for (const button of all("[data-accept]")) {
  button.addEventListener("click", () => {
    document.getElementById(button.dataset.accept).value = button.value;
    showRoles();
  });
}
showRoles();

// A case is either used or left out on purpose.
document.getElementById("cases")?.addEventListener("change", ({ target }) => {
  const isLeftOut = (box) => box.name.endsWith(".ignore");
  for (const box of target.checked ? all("#cases input") : []) {
    if (box.value === target.value && isLeftOut(box) !== isLeftOut(target)) box.checked = false;
  }
});

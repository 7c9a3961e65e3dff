// The controls, and the talk with the sampler.

import { readAddress, writeAddress } from "./address.js";
import { drawEstimate, drawInTime } from "./charts.js";
import { number } from "./draw.js";
import { send, standsAlone } from "./sampler.js";
import { mapOf } from "./map.js";
import { drawStage } from "./stage.js";

const $ = (id) => document.getElementById(id);
const state = { scene: null, progress: null, story: null, levels: [], chosen: 1, map: null };
let playing = false, dragged = null, orderScale = null, queue = Promise.resolve();

const oneLine = (text) => text.replace(/\s+/g, " ").trim();
const isPartial = () => state.scene.edits.method.endsWith("pptis");
const nameOf = (move) => move[0].toUpperCase() + move.slice(1).replace("-", " ");

// ask sends one request at a time, shows the answer, and returns its problem, if any. A setup says why the run starts again.
function ask(command, request, reason = "from another page") {
  queue = queue.then(async () => {
    document.body.classList.toggle("busy", command === "setup");
    let view = await send(command, request);
    if (view.progress && !view.scene && view.progress.run !== state.progress.run) view = await send("state");
    document.body.classList.remove("busy");
    show(view, reason);
    return view.problem;
  });
  return queue;
}

function show(view, reason) {
  $("problem").hidden = !view.problem;
  $("waiting").hidden = true;
  if (view.problem) {
    $("problem").textContent = view.problem;
    setPlaying(false);
    if (!state.scene) return;
    state.levels = [...state.scene.edits.interfaces];
    setChoices();
  } else {
    if (view.scene) {
      announce(reason, view.scene.note);
      setScene(view.scene);
    }
    Object.assign(state, { progress: view.progress, story: view.story });
  }
  draw();
}

function announce(reason, note) {
  const { progress } = state;
  $("notice").textContent = [progress && `Started again ${reason}.`, progress?.rate && `Before, the rate was ${progress.rateText}.`, note].filter(Boolean).join(" ");
  $("notice").hidden = !$("notice").textContent;
}

function setScene(scene) {
  const { edits } = scene, old = state.scene;
  if (!old) {
    const own = standsAlone ? [] : [new Option("As started", "")], typed = Object.assign(new Option("Your own", "typed"), { hidden: true });
    $("example").replaceChildren(typed, ...own, ...scene.examples.map(({ name }) => new Option(name, name)));
    $("move").replaceChildren(...scene.moves.map((move) => new Option(nameOf(move), move)));
    $("views").hidden = $("controls").inert = $("play").disabled = false;
  }
  if (old?.example !== scene.example || old.edits.interfaces.length !== edits.interfaces.length) state.chosen = scene.opening;
  Object.assign(state, { scene, levels: [...edits.interfaces], map: scene.landscape.y ? mapOf(scene) : null });
  document.title = `${scene.title || "Path sampling"} · rarepath`;
  $("title").textContent = scene.title || "Path sampling";
  $("names").textContent = scene.names && `with ${scene.names}`;
  $("states").textContent = [
    scene.states,
    scene.committor && "λ is the share of the region between them with a lower committor.",
    scene.horizon !== null && `Paths end at λ = ${number(scene.horizon, 4)}, and only forward trials go on to B.`,
    scene.states && "Empty the list of interfaces to have them placed again.",
  ].filter(Boolean).join(" ");
  setChoices();
  $("order-label").hidden = !scene.straight;
  $("straight").textContent = `λ = ${scene.straight}`;
  $("friction-label").hidden = edits.friction === null;
  for (const key of ["temperature", "friction"]) $(key).value = edits[key];
  $("formula").value = oneLine(edits.formula);
  $("interfaces").value = edits.interfaces.join(", ");
  $("text").value = scene.given;
  if (standsAlone) Object.assign($("download"), { href: `data:application/toml,${encodeURIComponent(scene.resolved)}`, download: "settings.toml" });
}

function setChoices() {
  const { edits, example, link } = state.scene;
  $("example").value = example || (link ? "typed" : "");
  $("method").value = edits.method;
  $("move").value = isPartial() ? "shooting" : edits.move;
  $("order").value = edits.committor ? "committor" : "straight";
}

function draw() {
  const focused = document.activeElement?.dataset ?? {};
  orderScale = drawStage($("stage"), state);
  for (const key of ["level", "rung"]) {
    if (focused[key]) $("stage").querySelector(`[data-${key}="${focused[key]}"]`)?.focus({ preventScroll: true });
  }
  drawStory();
  drawEstimates();
}

function drawStory() {
  const { scene, progress, story, chosen } = state, { method, move } = scene.edits, partial = isPartial();
  const current = progress.rungs[chosen].path;
  $("chosen").textContent = current.ensemble;
  $("move").disabled = partial;
  const ownButton = { "stone-skipping": "Skip stones", "web-throwing": "Throw a web" }[move];
  Object.assign($("own"), { hidden: !ownButton, textContent: ownButton });
  for (const id of ["fence", "own"]) offer(id, partial ? "Partial paths are made by shooting." : chosen === 0 && "The paths in A are made by shooting.");
  for (const id of ["swap", "zero"]) offer(id, !method.startsWith("re") && "This method makes no swaps.");
  const nearby = scene.edits.interfaces.slice(Math.max(chosen - 1, 0), chosen + 1);
  drawInTime($("story"), 220, scene, story?.traces ?? [{ role: "old", ...current }], story?.points, nearby);
  $("legend").hidden = $("outcome").hidden = !story;
  for (const id of ["story-panel", "stage-panel"]) $(id).classList.toggle("accepted", story?.accepted === true);
  $("story-title").textContent = story ? `${story.title}.` : "";
  $("how").textContent = story?.how ?? "This is the ensemble's current path. Press a button to see a single move, and why it is accepted or rejected.";
  $("verdict").textContent = story?.accepted ? "Accepted." : "Rejected.";
  $("why").textContent = story ? story.why + (story.accepted ? "" : " The old path stays, and in a run it counts again.") : "";
}

function offer(id, obstacle) {
  Object.assign($(id), { disabled: Boolean(obstacle), title: obstacle || "" });
}

function drawEstimates() {
  const { scene, progress } = state, { plain, opinion } = progress, unit = scene.units.Time && ` /${scene.units.Time}`;
  const steps = `${number(progress.steps, 2)} steps`, count = (n) => n.toLocaleString("en");
  $("rate").textContent = progress.rate ? `Rate ${progress.rateText}${unit}` : playing && !progress.counting ? "Warming up" : "No rate yet";
  $("effort").textContent = `${count(progress.cycles)} cycles counted, ${steps}.` + (scene.exact ? ` The exact rate is ${number(scene.exact, 4)}.` : opinion ? ` ${opinion.text}` : "");
  Object.assign($("warning"), { hidden: !opinion?.warning, textContent: opinion?.warning });
  drawEstimate($("estimate"), 170, scene, progress.history ?? [], scene.exact ? { value: scene.exact, stderr: 0 } : opinion?.rate);
  const furthest = plain.crossings.findLastIndex((n) => n > 0), arrived = plain.crossings.at(-1);
  $("plain-rate").textContent = plain.rate ? `Rate ${plain.rateText}${unit}` : "No transition yet";
  $("plain-effort").textContent = `${count(plain.crossings[0])} exits from A. ` + (arrived ? `${count(arrived)} reached B.` :
    furthest < 0 ? "" : `${count(plain.crossings[furthest])} crossed the interface at ${number(scene.edits.interfaces[furthest], 4)}, and none the next.`);
  drawInTime($("plain"), 140, scene, plain.trace.time ? [{ role: "plain", ...plain.trace }] : []);
}

function setPlaying(on) {
  const starts = on && !playing;
  playing = on;
  $("play").textContent = on ? "Pause" : "Play";
  if (starts) play(++play.turn);
}

async function play(turn) {
  while (playing && turn === play.turn) {
    const speed = Number($("speed").value), pause = new Promise((done) => setTimeout(done, [700, 350, 180][speed] ?? 80));
    if (dragged === null && !document.hidden) await ask("advance", { cycles: Math.ceil(2.5 ** (speed - 3)) });
    await pause;
  }
}
play.turn = 0;

const LABELS = { formula: "potential", temperature: "temperature", friction: "friction", interfaces: "interfaces", method: "method", move: "move", committor: "order parameter" };

async function start(request, reason) {
  if (!(await ask("setup", request, reason))) share();
}

function share() {
  if (standsAlone && state.scene) writeAddress(state.scene.link, { ensemble: state.chosen === state.scene.opening ? null : state.chosen, speed: $("speed").value === $("speed").defaultValue ? null : $("speed").value });
}

function applyControls() {
  const typed = (text) => (text.trim() === "" ? NaN : Number(text.replace("−", "-").replace(",", "."))), shown = state.scene.edits;
  const edits = {
    formula: $("formula").value === oneLine(shown.formula) ? shown.formula : $("formula").value,
    temperature: typed($("temperature").value),
    friction: shown.friction === null ? null : typed($("friction").value),
    interfaces: $("interfaces").value.split(/[\s,;[\]]+/).filter(Boolean).map(typed),
    method: $("method").value,
    move: isPartial() ? shown.move : $("move").value,
    committor: $("order").value === "committor",
  };
  if (![edits.temperature, edits.friction ?? 0, ...edits.interfaces].every(Number.isFinite)) {
    show({ problem: "The temperature, the friction and the interfaces must be numbers, such as 0.25." });
    return;
  }
  const changed = Object.keys(LABELS).filter((key) => String(edits[key]) !== String(shown[key])).map((key) => LABELS[key]);
  start({ example: state.scene.example, edits }, changed.length ? `for the new ${changed.join(" and ")}` : "with the same settings");
}

function step(request) {
  setPlaying(false);
  return ask("step", request);
}

// open shows the address's settings, or the server's, and a first move. A bad link stays in the address, to be mended.
async function open() {
  if (!standsAlone) return (await ask("state")) || step({ rung: state.chosen });
  const { link, ensemble, speed, fault } = readAddress(), fallback = { example: "double-well" };
  let problem = fault || (await ask("setup", link ? { link } : fallback, "for the new address"));
  if (problem) {
    if (!state.scene && (await ask("setup", fallback))) return;
    problem = `This link cannot be opened, so the page shows “${$("title").textContent}” instead.\n${problem}`;
  } else if (ensemble >= state.levels.length) {
    problem = `This link asks for ensemble ${ensemble}, but they are numbered from 0 to ${state.levels.length - 1}.`;
  } else {
    [state.chosen, $("speed").value] = [ensemble ?? state.scene.opening, speed ?? $("speed").defaultValue];
  }
  await step({ rung: state.chosen });
  if (problem) show({ problem });
}

// moveLevel keeps an interface between its neighbours, at a round value.
function moveLevel(i, value) {
  const grain = 10 ** Math.floor(Math.log10((orderScale.hi - orderScale.lo) / 200)), { levels } = state;
  const kept = Math.min(Math.max(value, (levels[i - 1] ?? orderScale.lo) + 2 * grain), (levels[i + 1] ?? orderScale.hi) - 2 * grain);
  levels[i] = Number((Math.round(kept / grain) * grain).toPrecision(10));
  draw();
}

function applyLevels() {
  if (String(state.levels) === String(state.scene.edits.interfaces)) return;
  $("interfaces").value = state.levels.join(", ");
  applyControls();
}

function choose(rung) {
  Object.assign(state, { chosen: Number(rung), story: null });
  draw();
  share();
}

$("stage").addEventListener("pointerdown", (event) => {
  const { level, rung } = event.target.dataset;
  if (level) {
    dragged = Number(level);
    $("stage").setPointerCapture(event.pointerId);
  } else if (rung) choose(rung);
});
$("stage").addEventListener("pointermove", (event) => {
  if (dragged !== null) moveLevel(dragged, orderScale.invert(event.clientX - $("stage").getBoundingClientRect().left));
});
$("stage").addEventListener("lostpointercapture", () => {
  if (dragged !== null) applyLevels();
  dragged = null;
});
$("stage").addEventListener("keydown", (event) => {
  const { level, rung } = event.target.dataset, direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (level && direction) moveLevel(Number(level), state.levels[level] + (direction * (orderScale.hi - orderScale.lo)) / 100);
  if (rung && event.key === "Enter") choose(rung);
});
$("stage").addEventListener("keyup", applyLevels);

$("play").addEventListener("click", () => setPlaying(!playing));
$("speed").addEventListener("change", share);
$("shoot").addEventListener("click", () => step({ rung: state.chosen, move: state.scene.edits.move === "range-shooting" ? "range-shooting" : "shooting" }));
$("fence").addEventListener("click", () => step({ rung: state.chosen, move: "wire-fencing" }));
$("own").addEventListener("click", () => step({ rung: state.chosen, move: state.scene.edits.move }));
$("swap").addEventListener("click", () => step({ rung: Math.min(Math.max(state.chosen, 1), state.levels.length - 2), swap: true }));
$("zero").addEventListener("click", () => step({ rung: 0, swap: true }));
$("example").addEventListener("change", () => start({ example: $("example").value }, "for the new example"));
for (const id of ["method", "move", "order"]) $(id).addEventListener("change", applyControls);
$("setup").addEventListener("submit", (event) => {
  event.preventDefault();
  applyControls();
});
$("apply-text").addEventListener("click", () => start({ link: `settings=${encodeURIComponent($("text").value)}` }, "for the typed settings"));
window.addEventListener("resize", () => state.progress && draw());
if (standsAlone) window.addEventListener("hashchange", open);
$("sharing").hidden = !standsAlone;
open();

// Starts a published file, or leaves its pictures in place and says why.
import {byId, el} from "../dom.js"
import {setBanner} from "../notices.js"
import {makeTabBar} from "../tab_bar.js"
import {startTheme} from "../theme.js"
import {readFragment, writeFragment} from "./fragment.js"
import {loadKernel} from "./kernel.js"
import {makeLesson, STEP} from "./lesson.js"
import {liveScene, makeSolver} from "./live.js"
import {makeOverview} from "./overview.js"
import {unpack} from "./packing.js"
import {makeStage} from "./stage.js"
import {storedScene} from "./stored.js"

const TOO_OLD = "this browser is too old to run them. Open the file in a newer one."
const BLOCKED = "WebAssembly, which solves the model, is blocked or too old here. Save the file and open it in a recent browser."
const DISAGREES = "this browser does not get the model's own numbers. Open the file in another one."
const DAMAGED = "the file is damaged, or this browser cannot read it."

export async function start(standStill) {
  if (!window.Bokeh || !window.DecompressionStream) return standStill(TOO_OLD)
  startTheme()
  try {
    const contents = await unpack(byId("contents").textContent)
    const run = contents.kernel && (await loadKernel(contents.kernel).catch(() => null))
    if (contents.kernel && !run) return standStill(BLOCKED)
    const solver = run && makeSolver(contents, run)
    if (solver && !solver.agrees(contents.opening.start)) return standStill(DISAGREES)
    document.documentElement.className = "moving"
    startViews(contents, (scene) => (scene.live ? liveScene(contents, scene.live, solver) : storedScene(contents, scene.stored)))
  } catch (error) {
    standStill(DAMAGED)
    throw error
  }
}

function startViews(contents, sceneOf) {
  const stage = makeStage(contents)
  const overview = makeOverview(contents, sceneOf(contents.overview), stage)
  const lesson = contents.steps.length ? makeLesson(contents, sceneOf, stage) : null
  const tabBar = lesson && makeTabBar((key) => writeFragment(open(key === "lesson" ? lesson : overview).parts()))
  tabBar?.setUp([["lesson", "Lesson"], ["overview", "Try it yourself"]])

  function open(view) {
    if (lesson) {
      lesson.stop()
      lesson.element.hidden = view !== lesson
      document.body.classList.toggle("in-lesson", view === lesson)
      tabBar.show(view === lesson ? "lesson" : "overview")
    }
    view.show()
    return view
  }
  function followAddress() {
    const ignored = []
    const parts = readFragment(ignored) ?? {}
    const view = lesson && (STEP in parts || !Object.keys(parts).length) ? lesson : overview
    view.restore(parts, ignored)
    open(view)
    const button = el("button", {onclick: () => setBanner("link", null)}, "Dismiss")
    setBanner("link", ignored.length && {text: "Part of this link was ignored.", details: ignored.slice(0, 20), kind: "warning", button})
  }
  followAddress()
  addEventListener("hashchange", followAddress)
  // Following the link would replace the settings in the address.
  document.querySelector(".skip").addEventListener("click", (event) => {
    event.preventDefault()
    byId("results").focus()
  })
  byId("results").setAttribute("aria-busy", false)
}

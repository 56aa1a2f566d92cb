// The header's buttons, and the files and tables that the server sends back.
import {byId, el} from "./dom.js"
import {startMenu} from "./menu.js"
import {notify} from "./notices.js"
import {filePicker} from "./upload.js"

export function startToolbar(send, current) {
  byId("copy-link").addEventListener("click", () => copy(new URL(current.state.link, location.href).href))
  startMenu(byId("downloads"))
  for (const action of ["slides", "brief", "publish"]) byId(action).addEventListener("click", () => send(action))

  const picker = filePicker(".toml", () => current.setup.fileLimit, send)
  picker.id = "scenario-file"
  byId("load").after(picker)
  byId("load").addEventListener("click", () => picker.click())

  const dialog = byId("save-dialog")
  byId("save").addEventListener("click", () => {
    byId("save-name").value = current.state.settings.preset.name
    dialog.returnValue = ""
    dialog.showModal()
    byId("save-name").select()
  })
  dialog.addEventListener("close", () => dialog.returnValue === "save" && send("save", {name: byId("save-name").value}))
}

export function download({name, content}) {
  const bytes = Uint8Array.from(atob(content), (character) => character.charCodeAt(0))
  const url = URL.createObjectURL(new Blob([bytes], {type: "application/octet-stream"}))
  el("a", {href: url, download: name}).click()
  setTimeout(() => URL.revokeObjectURL(url), 60_000)
}

// The HTML comes from a template that escapes every value.
export function showDialog(html) {
  byId("dialog").firstElementChild.innerHTML = html
  byId("dialog").showModal()
}

async function copy(link) {
  try {
    await navigator.clipboard.writeText(link)
    notify({text: "Link copied. It restores the model, baseline, settings and tab.", kind: "done"})
  } catch {
    // Browsers keep the clipboard from pages served over plain HTTP, as a class's often is.
    const field = el("input", {type: "text", readonly: "", value: link, "aria-label": "Link", size: 60})
    byId("dialog").firstElementChild.replaceChildren(el("h3", {id: "dialog-title"}, "Copy this link"), field)
    byId("dialog").showModal()
    field.select()
  }
}

// Sends chosen files in pieces; of one past the limit, only its name and size.
import {el} from "./dom.js"

const PIECE_BYTES = 512 * 1024

export function upload({model}) {
  const {label, accept, limit, multiple} = JSON.parse(model.state)
  const picker = filePicker(accept, () => limit, (action, details) => model.send_msg({action, ...details}))
  picker.multiple = multiple
  return el("div", {}, el("button", {onclick: () => picker.click()}, label), picker)
}

export function filePicker(accept, limit, send) {
  // Phones and tablets grey out every file whose ending they do not know, as iOS does .toml.
  const input = el("input", {type: "file", hidden: "", ...(navigator.maxTouchPoints ? {} : {accept})})
  input.addEventListener("change", async () => {
    const files = [...input.files]
    for (const [index, file] of files.entries()) {
      const bytes = file.size > limit() ? 0 : file.size
      const among = input.multiple ? {index, count: files.length} : {}
      let offset = 0
      do {
        const piece = await base64(file.slice(offset, Math.min(bytes, offset + PIECE_BYTES)))
        send("upload", {name: file.name, size: file.size, offset, piece, ...among})
        offset += PIECE_BYTES
      } while (offset < bytes)
    }
    input.value = "" // so that the same file can be chosen again
  })
  return input
}

function base64(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve(reader.result.split(",")[1] ?? "")
    reader.onerror = () => reject(reader.error)
    reader.readAsDataURL(blob)
  })
}

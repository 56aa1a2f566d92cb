// Reads what dashboard/export/published/packing.py wrote.

export const bytesOf = (base64) => Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))

export async function unpack(base64) {
  const stream = new Blob([bytesOf(base64)]).stream().pipeThrough(new DecompressionStream("gzip"))
  const items = []
  for (const item of await new Response(stream).json()) items.push(filled(item, "@", (index) => items[index]))
  return items.at(-1)
}

// A copy in which each {[mark]: n} is replaced by lookUp(n).
export function filled(value, mark, lookUp) {
  if (value === null || typeof value !== "object") return value
  if (Array.isArray(value)) return value.map((part) => filled(part, mark, lookUp))
  if (mark in value) return lookUp(value[mark])
  const copy = {}
  for (const key in value) copy[key] = filled(value[key], mark, lookUp)
  return copy
}

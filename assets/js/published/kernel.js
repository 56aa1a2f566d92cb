// Runs a model's WebAssembly module, from parameters to the flat outcome that engine/browser/modules.py describes.
import {bytesOf} from "./packing.js"

const BYTES = Float64Array.BYTES_PER_ELEMENT

// Gives a function from values and the outcome's size to the outcome, or to null if the kernel raised.
export async function loadKernel({module: base64, inputs, choices, table}) {
  const module = await WebAssembly.compile(bytesOf(base64))
  let {exports} = await WebAssembly.instantiate(module)

  function run(numbers, size) {
    const {malloc, free, solve, memory} = exports
    const given = malloc(BYTES * (numbers.length + size))
    const found = given + BYTES * numbers.length
    new Float64Array(memory.buffer, given).set(numbers)
    const count = solve(given, numbers.length, found, size)
    const outcome = count === size ? new Float64Array(memory.buffer, found, size).slice() : null
    free(given)
    return outcome
  }
  return (values, size) => {
    if (!exports) return null
    const settings = inputs.map((name) => (Object.hasOwn(choices, name) ? choices[name].indexOf(values[name]) : values[name]))
    try {
      return run([...settings, ...table], size)
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError)) throw error
      exports = null // a trap leaves its memory in no known state
      WebAssembly.instantiate(module).then((fresh) => ({exports} = fresh))
      return null
    }
  }
}

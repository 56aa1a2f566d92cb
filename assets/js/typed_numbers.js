// Numbers as people type them. A test keeps this in step with `readings` in dashboard/typed_numbers.py.
const DECIMAL = /^(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i
const GROUPED = /^([1-9]\d{0,2}([,. '’])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/

// What the text could mean, as plain numbers: two for the likes of 1,400. Text that is no number comes back as it is,
// for the parameter's own check to refuse.
export function readingsOf(text) {
  const [, sign, digits] = text.replace(/\s/g, " ").trim().replaceAll("−", "-").match(/^([-+]?)\$?(.*)$/)
  const decimal = DECIMAL.test(digits) && sign + digits.replace(",", ".")
  const [, whole, mark, decimals] = digits.match(GROUPED) ?? []
  if (!whole || (decimal && mark === ".")) return [decimal || text]
  const thousands = sign + whole.replaceAll(mark, "") + (decimals ? `.${decimals}` : "")
  return decimal ? [decimal.replace(/\.?0+$/, ""), thousands] : [thousands]
}

// The Panel components in dashboard/components/ find their render functions here.
import {chartGrid} from "./chart_grid.js"
import {frame, warnIfNeverConnected} from "./frame.js"
import {lessonCard} from "./lesson_card.js"
import {policyList} from "./policy_list.js"
import {prose} from "./prose.js"
import {startTheme} from "./theme.js"
import {upload} from "./upload.js"

window.gaplab = {chartGrid, frame, lessonCard, policyList, prose, upload}
// BokehJS takes the models that a patch brought for its own, and would send them back whole with the next event.
// The server then warns of a "reference already known". This page makes no model that the server should have.
const {prototype} = Bokeh.require("document").Document
const createPatch = prototype.create_json_patch
prototype.create_json_patch = function (events) {
  this._new_models.clear()
  return createPatch.call(this, events)
}
startTheme()
warnIfNeverConnected()

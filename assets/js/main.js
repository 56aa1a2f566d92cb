// The Panel components in dashboard/components/ find their render functions here.
import {chartGrid} from "./chart_grid.js"
import {frame, warnIfNeverConnected} from "./frame.js"
import {lessonCard} from "./lesson_card.js"
import {policyList} from "./policy_list.js"
import {prose} from "./prose.js"
import {startTheme} from "./theme.js"
import {upload} from "./upload.js"

window.gaplab = {chartGrid, frame, lessonCard, policyList, prose, upload}
startTheme()
warnIfNeverConnected()

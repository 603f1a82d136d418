// The report of `stoich run` and `stoich steady`.

import type { ReportData } from "../../studies/report/data.js";
import { budgetSection } from "./budgets.js";
import { listContents, pageData, showPage } from "./frame.js";
import { networkSection, notices, settingsSection } from "./record.js";
import { ResultsView } from "./results.js";

const data = pageData() as ReportData;
const results = new ResultsView(listContents);
results.show(data);
showPage(
  { ...data, kind: data.command === "run" ? "Time course" : "Steady state" },
  ...notices(data),
  results.node,
  ...budgetSection(data),
  settingsSection(data),
  networkSection(data),
);

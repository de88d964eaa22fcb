// Every test that needs a browser. `GRAMLENS` names the binary, and the playground must be built.

import "./mermaid.mjs";
import "./stepper.mjs";
import "./views.mjs";
import "./findings.mjs";
import "./layout.mjs";
import "./host.mjs";
import "./playground.mjs";
import "./keeping.mjs";

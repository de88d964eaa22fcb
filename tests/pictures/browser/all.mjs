// Every test that needs a browser. `GRAMLENS` names the binary.

import "./mermaid.mjs";
import "./stepper.mjs";
import "./views.mjs";
import "./host.mjs";

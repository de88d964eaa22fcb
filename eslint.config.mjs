import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

export default defineConfig(
  globalIgnores(["target", "dist", ".tools"]),
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  {
    // These scripts share one scope in the page; tsc checks their names.
    files: ["server/crates/render/src/workbench/**/*.js"],
    languageOptions: { sourceType: "script" },
    rules: { "no-undef": "off", "no-redeclare": "off", "no-unused-vars": ["error", { vars: "local" }] },
  },
);

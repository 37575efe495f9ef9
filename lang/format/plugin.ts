// The Prettier plugin for `.alg`, which the package exports as `pgac/prettier-plugin`.

import type { Plugin } from "prettier";
import { Budget } from "../limits/budget.js";
import { createPlugin } from "./language.js";

const plugin: Plugin = createPlugin(() => new Budget());

export default plugin;

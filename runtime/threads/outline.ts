export { Branching as Outline, branchingOf as outlineOf } from "./branching.js";

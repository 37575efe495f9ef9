export { decideFunction } from "../equivalence/function.js";

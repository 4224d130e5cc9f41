import { workerData } from "piscina";
import { runnerOf } from "./job.ts";

export default runnerOf(workerData);

import { launchCached } from "../store/code-cache.js";
import { BUILD_ID } from "../util/install.js";
import type * as Worker from "./worker.js";

const { exports, save } = launchCached("worker.cjs", `worker-${BUILD_ID}`);
(exports as typeof Worker).serve(save);

import { filesNamedByUrl, reachableFrom } from "../../project/reachable-modules.ts";
import type { Request, Scan } from "../../project/scan.ts";

/** The imports of packages in the modules that the project locates by URL, as it does a worker, and in their parts. */
export function workerRequests(scans: Scan[]): Set<Request> {
  const requests = scans.flatMap((scan) => {
    const inWorker = reachableFrom(scan, [...scan.modules.values()].flatMap(filesNamedByUrl));
    return scan.requests.filter(({ importer }) => inWorker.has(importer));
  });
  return new Set(requests);
}

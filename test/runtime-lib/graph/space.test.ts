import { EmbeddedGraph } from "../../../runtime-lib/graph/embedded.ts";
import type { NodeList } from "../../../runtime-lib/graph/nodes.ts";
import { builtin } from "../../../runtime-lib/types/builtin.ts";
import { ScratchProject } from "../../support/project.ts";
import { declare, program } from "./harness.ts";

const list = declare<NodeList>("list", builtin.nodeList);

// The smaller never leaves LevelDB's log, and the larger does many times.
test.each([3000, 20_000])(
  "%i values that one process overwrites a hundred times take their room once",
  async (count) => {
    const graph = await EmbeddedGraph.open(program, { data: new ScratchProject().path("data"), cache: 64 << 20 });
    let firstSize = 0;
    for (let round = 0; round < 100; round++) {
      await graph.transaction(() => {
        for (let i = 0; i < count; i++) list.value.set(i, Math.sin(i + round));
      });
      firstSize ||= graph.folder.bytesOnDisk();
    }
    await graph.close();
    expect(graph.folder.bytesOnDisk()).toBeLessThan(firstSize * 1.5);
  },
);

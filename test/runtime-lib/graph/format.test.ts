// A data folder and a backup that the first release wrote. If this fails, mend the code, never the fixture.
import { copyOf, succeeded } from "../../support/project.ts";

const app = copyOf("store-format-1");
beforeAll(() => app.build());

async function expectContents(data: string) {
  expect(succeeded(await app.bundle(["verify", data])).stdout).toContain("is sound: 16 nodes in 15 pages");
  expect(await app.lines("check", data)).toEqual([
    "2 station 9 9.25 true",
    "2500 300 11 rain",
    "station 0 Sky::cloudy station 1 0",
    "station 1 Sky::cloudy station 0 1",
    "station 2 Sky::cloudy null 2",
    "-9223372036854775808 0",
    "-1 1",
    "9223372036854775807 2",
    "6.0 9.0 12.0 1.0",
  ]);
  expect(await app.lines("check_user", data)).toEqual(["user true"]);
}

test("a data folder of format 1 opens, with all its values and users", () => expectContents("--data=data"));

test("a backup of format 1 restores", async () => {
  succeeded(await app.bundle(["restore", "data.gclc-backup", "--data=restored"]));
  await expectContents("--data=restored");
});

import { expect } from "chai";
import { numberLabels } from "./draw-chart.ts";
import { drawChart } from "./index.ts";

it("numberLabels shortens only what stays exact", () => {
  expect(numberLabels([0, 12_500], "en")).to.eql(["0", "12.5K"]);
  expect(numberLabels([52_102, 52_104], "en")).to.eql(["52,102", "52,104"]);
});

describe("drawChart", () => {
  let element;
  beforeEach(() => {
    element = document.body.appendChild(document.createElement("div"));
    element.style.cssText = "width: 400px; height: 200px; accent-color: #f00";
  });
  afterEach(() => element.remove());

  const frame = () => new Promise((painted) => setTimeout(painted));
  function pixelsOf(red, blue) {
    const canvas = element.querySelector("canvas");
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.filter(
      (value, at) => at % 4 === 0 && value === red && data[at + 2] === blue && data[at + 3] > 200,
    ).length;
  }

  it("paints in the element's accent colour, follows a change, and cleans up", async () => {
    const chart = await drawChart(element, { days: ["2026-07-13", "2026-07-15"], values: [3, NaN] });
    await frame();
    expect(pixelsOf(255, 0)).to.be.above(1000);
    element.style.accentColor = "#00f";
    chart.redraw();
    await frame();
    expect([pixelsOf(255, 0), pixelsOf(0, 255) > 1000]).to.eql([0, true]);
    chart.destroy();
    expect(element.children).to.have.length(0);
  });

  const spans = { "one day": [1, 1], "ten years": [3650, 1], "two days far apart": [2, 9000] };
  for (const [name, [length, gap]] of Object.entries(spans)) {
    it(`draws ${name}`, async () => {
      const days = Array.from({ length }, (_, day) =>
        new Date(Date.UTC(2001, 0, 1 + day * gap)).toJSON().slice(0, 10),
      );
      const chart = await drawChart(element, { days, values: days.map((_, day) => (day % 50) - 9) });
      await frame();
      expect(pixelsOf(255, 0)).to.be.above(20);
      chart.destroy();
    });
  }
});

import { expect } from "chai";
import { methodsOf } from "../config.ts";
import { guessCombine } from "./guess-combine.ts";
import { formatDuration } from "./intl.ts";

const HEADERS = {
  sum: `Steps, precipitation, PRCP, Betrag (€), Amount, Volume, Total price, Gesamtpreis, Elevation Gain, MetersOfHeight,
    Duration (min), active_min, Minutes Asleep, Fat (g), Calories Burned, Attempts, Temps, Energy (kWh), Peak kWh,
    High intensity minutes, Balance change, Debit/Credit, Time in HR zone 1, Media spend, Hours, Work (hr), Windows,
    Precipitación, Premium, Power consumption, Sleep (min), Distance (km), Impressions, Body Battery Drain,
    VAT 19%, Kursgebühr, Lebensmittel, Resting Calories, Elevation (m), Sales since August`,
  mean: `Temperature, temp_c, Außentemperatur, Température, Температура, Outside (°F), TAVG, Humidity, Luftdruck, wind,
    Avg HR, Ø HF, Fréquence cardiaque moyenne, Resting Heart Rate, Pulse (beats/min), Pace (min/km), Speed, Flow (l/min),
    price, Unit Price, Preis, Adj Close, Share %, Weight (kg), Gewicht, Poids, BMI, Fat, Fat mass (kg), systolic,
    SYS(mmHg), Glucose mg/dL, SpO2, VO2 Max, Sleep Score, Avg Max Temp, Steps per day, Total cholesterol, Height (cm),
    Ruhepuls, sealevelpressure, Oxygen saturation, Change %`,
  max: "temp_max, TMAX, MaxTemp, maxtempC, Max. HF, Maximale Herzfrequenz, High, Temp High, Wind gust, Höchstkurs, Max Avg Power",
  min: "temp_min, TMIN, Min Temp, Min. Temp., Temperature (min), Minimale Höhe, Min Elevation, tempmin, Low, Température minimale, Min",
  last: "Balance, Running Bal., Balance Amount, Total balance, Saldo (€), Kontostand, Solde, Saldo nach Buchung, Odometer, Zählerstand (kWh), Cumulative cases",
};

describe("guessCombine", () => {
  for (const [combine, list] of Object.entries(HEADERS)) {
    it(`knows a ${combine} by its header`, () => {
      const others = list
        .split(/,\s+/)
        .filter((name) => guessCombine({ name, unit: "" }, ["Max"]) !== combine);
      expect(others).to.eql([]);
    });
  }

  it("goes by the unit too", () => {
    const guesses = ["°C", "%", "km/h", "min", "€"].map((unit) => guessCombine({ name: "Value", unit }, []));
    expect(guesses).to.eql(["mean", "mean", "mean", "sum", "sum"]);
  });

  it("takes min for a minimum beside its max, and the best time for the shortest", () => {
    expect(guessCombine({ name: "load_min", unit: "" }, ["load_max"])).to.equal("min");
    expect(guessCombine({ name: "Best Pace", unit: "", isDuration: true }, [])).to.equal("min");
  });
});

describe("methodsOf", () => {
  const table = { numbers: ["A", "B", "C"].map((name) => ({ name, unit: "", values: new Float64Array() })) };

  it("puts the user before the config, and the config before the guess", async () => {
    const columns = { a: { combine: "max" }, b: { combine: "last" }, c: { unit: "°C" } };
    const methods = await methodsOf(table, { columns }, { A: "min" });
    expect(methods.map(({ combine }) => combine)).to.eql(["min", "last", "mean"]);
  });

  it("names a combine that does not exist", async () => {
    const error = await methodsOf(table, { columns: { B: { combine: "avg" } } }).catch((error) => error);
    expect(error.message).to.include('"B" has combine: "avg"');
  });
});

it("formatDuration counts hours past a day", () => {
  expect([94_530, 330, 3599.6, -900, 0].map(formatDuration)).to.eql([
    "26:15:30",
    "5:30",
    "1:00:00",
    "-15:00",
    "0:00",
  ]);
});

/** @file Spectra to try. None was measured: they are model-written from typical band positions. */

/**
 * A band's position, absorbance and width at half height.
 * @typedef {[number, number, number]} Band
 * @typedef {{name: string, formula: string, medium: string, bands: Band[] | string}} Example
 */

/** @type {Example[]} */
export const EXAMPLES = [
  {
    name: "Ethyl acetate",
    formula: "C4H8O2",
    medium: "NEAT",
    bands: [
      [3462, 0.015, 40], [2985, 0.2, 30], [2942, 0.07, 30], [2908, 0.045, 28], [2878, 0.02, 24], [1742, 1, 27],
      [1479, 0.05, 16], [1465, 0.06, 18], [1447, 0.09, 22], [1393, 0.08, 12], [1374, 0.44, 16], [1301, 0.08, 18],
      [1241, 0.97, 32], [1098, 0.1, 16], [1047, 0.58, 21], [1004, 0.025, 16], [938, 0.07, 16], [917, 0.025, 14],
      [847, 0.07, 14], [786, 0.035, 16], [634, 0.08, 13], [608, 0.085, 15],
    ],
  },
  {
    name: "Benzyl alcohol",
    formula: "C7H8O",
    medium: "NEAT",
    bands: [
      [3330, 0.58, 270], [3088, 0.1, 16], [3064, 0.14, 18], [3030, 0.25, 20], [2932, 0.13, 55], [2873, 0.26, 50],
      [1952, 0.025, 26], [1875, 0.02, 28], [1810, 0.022, 26], [1607, 0.03, 14], [1496, 0.24, 10], [1454, 0.46, 13],
      [1420, 0.11, 80], [1369, 0.08, 40], [1208, 0.24, 22], [1080, 0.14, 14], [1037, 0.36, 24], [1017, 0.6, 34],
      [912, 0.06, 20], [803, 0.06, 40], [735, 0.8, 25], [698, 1, 15], [650, 0.1, 150], [595, 0.16, 32],
    ],
  },
  {
    name: "Benzonitrile",
    formula: "C7H5N",
    medium: "NEAT",
    bands: [
      [3090, 0.04, 18], [3066, 0.12, 24], [3035, 0.035, 18], [2229, 0.62, 13], [1970, 0.025, 26], [1900, 0.025, 26],
      [1815, 0.02, 26], [1599, 0.1, 11], [1581, 0.04, 10], [1491, 0.4, 10], [1448, 0.46, 10], [1335, 0.03, 12],
      [1288, 0.1, 13], [1193, 0.04, 10], [1178, 0.08, 11], [1071, 0.07, 13], [1027, 0.13, 10], [1001, 0.03, 9],
      [927, 0.12, 16], [758, 1, 16], [688, 0.85, 13], [548, 0.6, 13],
    ],
  },
  {
    name: "Hexanoic acid",
    formula: "C6H12O2",
    medium: "",
    bands: "IR (neat) 3050 (s, br), 2959 (s), 2934 (s), 2873 (m), 2670 (w, br), 1711 (vs), 1467 (m), 1414 (m), " +
      "1292 (m), 1247 (m), 1213 (m), 937 (m, br), 733 (w) cm-1",
  },
  {
    name: "Acetanilide",
    formula: "C8H9NO",
    medium: "",
    bands: "IR (KBr) 3294 (s), 3137 (w), 3060 (w), 2928 (w), 1665 (vs), 1599 (s), 1557 (s), 1500 (m), 1436 (s), " +
      "1369 (m), 1323 (s), 1264 (m), 754 (s), 694 (m) cm-1",
  },
];

/**
 * A two-column file with the curve that the bands add up to. A liquid's band is part Lorentzian, part Gaussian.
 * @param {Band[]} bands
 * @returns {Blob}
 */
export function computedCurve(bands) {
  const lines = ["wavenumber,absorbance"];
  for (let x = 4000; x >= 450; x -= 2) {
    const y = bands.reduce((sum, [position, height, width]) => {
      const distance = ((2 * (x - position)) / width) ** 2;
      return sum + height * (0.6 / (1 + distance) + 0.4 * 2 ** -distance);
    }, 0.01);
    lines.push(`${x},${y.toFixed(5)}`);
  }
  return new Blob([lines.join("\n")]);
}

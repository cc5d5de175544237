// The LaTeX that raymatrix writes for a coefficient, as MathML. Browsers break no line inside a <math>, so a
// formula becomes a run of them, cut after each sign and wherever the LaTeX allows a break.
"use strict";

const GREEK = Object.fromEntries(
  ("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi " +
    "omega Gamma Delta Theta Lambda Xi Sigma Phi Psi Omega")
    .split(" ")
    .map((name, i) => [name, "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΣΦΨΩ"[i]]),
);
const SIGNS = { "-": "−", "*": "∗", "'": "′", "\\cdot": "⋅" };

function mathml(tag, ...children) {
  const node = document.createElementNS("http://www.w3.org/1998/Math/MathML", tag);
  node.append(...children);
  return node;
}

function typeset(latex) {
  const tokens = latex.match(/\\mathit\{\w+\}|\\[A-Za-z]+|\d+|\S/g);
  let at = 0;

  function atom() {
    const token = tokens[at++];
    if (token === "{") {
      const group = mathml("mrow");
      while (tokens[at] !== "}") group.append(scripted());
      at++;
      return group;
    }
    if (token === "\\frac") return mathml("mfrac", atom(), atom());
    if (token === "\\sqrt") return mathml("msqrt", atom());
    if (token === "\\allowbreak") return mathml("mrow");
    if (token.startsWith("\\mathit")) return mathml("mi", token.slice(8, -1));
    if (/^\d/.test(token)) return mathml("mn", token);
    if (/^[A-Za-z]/.test(token)) return mathml("mi", token);
    if (token[0] === "\\" && !SIGNS[token]) return mathml("mi", GREEK[token.slice(1)] ?? token.slice(1));
    const sign = mathml("mo", SIGNS[token] ?? token);
    sign.setAttribute("stretchy", "false");
    return sign;
  }

  function scripted() {
    const base = atom();
    const script = (mark) => (tokens[at] === mark ? (at++, atom()) : null);
    const [below, above] = [script("_"), script("^")];
    if (below && above) return mathml("msubsup", base, below, above);
    return below ? mathml("msub", base, below) : above ? mathml("msup", base, above) : base;
  }

  const pieces = [mathml("math")];
  while (at < tokens.length) {
    const breaks = at > 0 && ["+", "-", "\\cdot", "\\allowbreak"].includes(tokens[at]) && tokens[at - 1] !== "(";
    pieces.at(-1).append(scripted());
    if (breaks) {
      pieces.at(-1).append(mathml("mrow"));
      pieces.push(document.createElement("wbr"), mathml("math"));
    }
  }
  return pieces;
}

// From a monomial as the CSV files write it, such as "X^2 X* S".
function typesetMonomial(name) {
  const factor = (_, letter, index, star, power) =>
    letter + (index ? `_{${index}}` : "") + (star || power ? `^{${star}${power ?? ""}}` : "");
  return typeset(name.replace(/([A-Za-z])(?:_(\w))?(\*?)(?:\^(\d+))?/g, factor));
}

// How the forms put the keys that the server's schema lists. A key that is not named here still gets a field.

import { state } from "../core/store.js";
import { displayed, isUS } from "../core/units.js";
import { spoken } from "../core/words.js";

const named = (keys) => keys.map((key) => [key, spoken(key)]);
const finishes = () => Object.entries(state.choices.emissivities).map(([name, value]) => [name, `${value}`]);

/** Keys that are set by drawing, or on the light table. */
export const DRAWN = {
  Inspection: ["schema_version", "images", "set_aside", "zones"],
  Zone: ["views", "bridges", "detection"],
  View: ["image", "polygon", "rectangle", "ellipse", "annotation", "exclude", "surface", "area", "scale"],
  Bridge: ["views"],
  Fitting: ["views"],
  Detection: ["findings"],
};

const AIR = ["air_temperature", "wind_speed", "reflected_temperature", "sky", "relative_humidity"];
const TARIFF = ["hours_per_year", "price", "per", "currency", "efficiency", "fuel"];

/** By block, the keys that come first ("") and those of each fold. The rest go under "More". */
export const SECTIONS = {
  Conditions: { "": AIR },
  ZoneConditions: { "": AIR },
  Energy: { "": TARIFF },
  ZoneEnergy: { "": TARIFF },
  Repairs: {
    "": ["bridge", "valve_cover", "flange_cover", "leak", "insulation"],
    "How repairs are judged": ["horizon", "discount_rate", "target_payback"],
  },
  Offer: { "": ["material", "cost"], "Or a price for each thickness": ["per", "size", "prices"] },
  Layer: { "": ["material", "thickness"] },
  Fitting: { "": ["kind", "count", "covered"] },
  Leak: { "": ["name", "pressure", "diameter", "flow"] },
  Bridge: { "": ["name", "category", "area", "repair_cost"] },
  Envelope: { "": ["seen_from", "air_beyond"] },
  EmissivityReference: { "": ["image", "tape", "tape_emissivity", "contact_temperature", "surface"] },
  FoilReference: { "": ["image", "foil"] },
  Details: { "": ["title", "client", "site", "date", "inspector", "qualification", "camera_calibrated", "logo"] },
  ReportOptions: { "": ["language", "units", "paper", "template"] },
};

const OPTIONS = {
  roof: "Roof (faces up)",
  underside: "Underside (faces down)",
  vessel: "Upright vessel",
  t_steam: "tonne of steam",
  t_fuel: "tonne of fuel",
  m3_fuel: "m³ of fuel",
  m: "Length of pipe",
  m2: "Area",
  si: "SI",
  us: "US",
  kWh: "kWh",
};

function optionLabel(key, value) {
  if (key === "language") return spoken(new Intl.DisplayNames(value, { type: "language" }).of(value));
  return OPTIONS[value] ?? spoken(value);
}

const asCamera = "as in the camera";
const asSite = { placeholder: "as the site" };
const air = { table: ["By elevation", "Elevation", "m", "Air", "°C"], usual: [-60, 70] };
const ratio = { unit: null };
const monthly = { placeholder: "one, or 12 from January" };

/** By `Block.key` or by `key`: settings of `field`. `item` names one of a list, and `table` gives its columns. */
const words = () => ({
  air_temperature: air,
  "Conditions.air_temperature": { ...air, placeholder: "needed" },
  "Conditions.wind_speed": { placeholder: "0 indoors" },
  "Conditions.reflected_temperature": { placeholder: asCamera },
  "Conditions.surroundings_temperature": { placeholder: "as the air" },
  "Conditions.distance": { label: "Camera distance", placeholder: asCamera },
  ...Object.fromEntries(AIR.slice(1, 3).map((key) => [`ZoneConditions.${key}`, asSite])),
  sky: { unit: "°C", suggestions: named(["clear", "overcast"]), placeholder: "clear, overcast" },
  relative_humidity: { label: "Humidity" },
  convection: { unit: "W/m2K", suggestions: named(["default", "pchelkin"]) },
  "Climate.file": { label: "Weather file", accept: ".epw,.csv", hint: "EPW or TMY3. Or type the means below." },
  "Climate.air_temperature": monthly,
  "Climate.wind_speed": monthly,
  "Climate.sky_temperature": monthly,
  hours_per_year: { label: "Hours a year", placeholder: "up to 8760" },
  per: { label: "Price per" },
  currency: { placeholder: "as EUR" },
  efficiency: { label: "Boiler efficiency" },
  cop: { label: "Chiller's COP" },
  heat_content: { placeholder: isUS() ? "as 1030 Btu/ft3" : "as 36 MJ/m3" },
  fuel: { label: "Fuel, for CO₂", options: named(state.choices.fuels) },
  months: { placeholder: "all; or as 10 11 12 1 2 3" },
  "Repairs.bridge": { label: "Mending a bridge" },
  "Repairs.insulation": { label: "New insulation", item: "an offer" },
  "Repairs.leak": { label: "Sealing a leak" },
  fixed: { label: "Each job" },
  per_m2: { label: "By area", unit: "/m2" },
  per_m3: { label: "By volume", unit: "/m3" },
  cost: { label: "Installed price" },
  prices: { table: [null, "Thickness", "mm", "Price"] },
  thicknesses: { placeholder: isUS() ? "as 1; 2; 3" : "as 40; 60; 80" },
  material: { options: named([...state.choices.materials, ...Object.keys(state.data.materials ?? {})]) },
  "Layer.material": { options: named([...state.choices.wall_materials, ...Object.keys(state.data.materials ?? {})]) },
  conductivity: { table: ["By temperature", "Mean", "°C", "Conductivity", "W/mK"] },
  materials: { item: "a material" },
  leaks: { item: "a leak" },
  "Leak.diameter": { label: "Hole" },
  "Leak.flow": { label: "Or its flow" },
  discharge_coefficient: ratio,
  min_temperature_factor: ratio,
  "Zone.emissivity": { suggestions: finishes(), placeholder: asCamera },
  ...Object.fromEntries(
    ["", "radiating_", "bare_", "jacket_"].map((kind) => [`${kind}emissivity`, { suggestions: finishes() }]),
  ),
  "Uncertainty.emissivity": ratio,
  "Uncertainty.air_temperature": {},
  "Uncertainty.conductivity": {},
  surface_temperature: { label: "Surface reading" },
  stitch: { label: "Stitch", hint: "Join pictures that overlap into one map." },
  process_temperature: { label: "Temperature inside" },
  "Zone.steam_pressure": { label: "Or steam pressure" },
  "Zone.insulation": { item: "a layer", none: "Bare" },
  wall: { label: "Wall or lining, from the inside", item: "a layer" },
  fittings: { item: "a kind of fitting" },
  "Zone.energy": { label: "Its own hours or price" },
  "Zone.repairs": { label: "Its own repair prices" },
  size: { label: "Bare pipe size", unit: null, placeholder: isUS() ? "as NPS 4" : "as DN 100" },
  "PipeGeometry.diameter": { placeholder: "over the cladding" },
  orientation: { label: "Runs" },
  "Geometry.area": { label: "Or whole area" },
  "PipeGeometry.area": { label: "Or whole area" },
  elevation: { placeholder: "of its middle" },
  seen_from: { label: "Camera stood" },
  air_beyond: { label: "Air on the other side" },
  "Bridge.area": { hint: "A close-up needs it. Otherwise blank takes its share of the picture." },
  min_contrast: { label: "Least contrast", placeholder: "automatic", hint: "Raise it if too much is found." },
  min_contrast_share: { label: "Least share" },
  min_pixels: { label: "Fewest pixels" },
  enabled: { label: "Look for bridges" },
  image: { label: "Picture" },
  "EmissivityReference.surface": { label: "Bare patch" },
  field_of_view: { placeholder: "camera's" },
  logo: { accept: ".png,.jpg,.jpeg" },
  template: { label: "Letterhead", accept: ".docx,.dotx" },
  priority: { label: "Limits of the priorities" },
  notes: { lines: true },
  conclusion: { lines: true, placeholder: "Blank has one written for you" },
  not_inspected: { lines: true, placeholder: "One on each line" },
});

/** The settings of the field for one key of the schema. */
export function settingsFor(model, spec) {
  const { key, kind, usual, options, default: fallback } = spec;
  const all = words();
  const small = spec.unit === "m" && usual?.[1] <= 2.5;
  const settings = {
    label: spoken(key),
    unit: kind === "share" ? "share" : small ? "mm" : spec.unit,
    usual: spec.unit && usual,
    money: kind === "money",
    many: spec.list,
    prose: !kind || kind === "file",
    fallback,
    flag: kind === "flag" && String(fallback ?? false),
    options: options?.filter((each) => each !== fallback).map((each) => [each, optionLabel(key, each)]),
    ...(all[`${model}.${key}`] ?? all[key]),
  };
  const blank = fallback == null ? "" : settings.options ? optionLabel(key, fallback) : `${fallback}`;
  settings.options &&= [["", blank], ...settings.options];
  settings.placeholder ??= settings.unit ? displayed(blank, settings.unit) : blank;
  return settings;
}

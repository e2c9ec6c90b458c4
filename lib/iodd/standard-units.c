// SPDX-License-Identifier: LGPL-2.1-or-later
/* The symbols of the unit codes. */
#include "../internal.h"
#include "standard.h"

#define FIRST	1000
#define NO_UNIT 1997

/* Each line goes on with the codes that follow its first. */
/* clang-format off */
static const char *const symbols[] = {
	[1000 - FIRST] = "K", "°C", "°F", "°R", "rad", "°", "'", "\"", "gon", "r", "m", "km",
	[1012 - FIRST] = "cm", "mm", "µm", "nm", "pm", "Å", "ft", "in", "yd", "mile",
	[1022 - FIRST] = "nautical mile", "m²", "km²", "cm²", "dm²", "mm²", "a", "ha", "in²",
	[1031 - FIRST] = "ft²", "yd²", "mile²", "m³", "dm³", "cm³", "mm³", "L", "cl", "ml",
	[1041 - FIRST] = "hl", "in³", "ft³", "yd³", "mile³", "pint", "quart", "gal", "Imp.gal",
	[1050 - FIRST] = "bushel", "bbl", "bbl (liq)", "ft³ std.", "s", "ks", "ms", "µs", "min",
	[1059 - FIRST] = "h", "d", "m/s", "mm/s", "m/h", "km/h", "knot", "in/s", "ft/s", "yd/s",
	[1069 - FIRST] = "in/min", "ft/min", "yd/min", "in/h", "ft/h", "yd/h", "mi/h", "m/s²",
	[1077 - FIRST] = "Hz", "THz", "GHz", "MHz", "kHz", "1/s", "1/min", "r/s", "rpm", "rad/s",
	[1087 - FIRST] = "1/s²", "kg", "g", "mg", "Mg", "t", "oz", "lb", "tn. sh.", "tn. l.",
	[1097 - FIRST] = "kg/m³", "Mg/m³", "kg/dm³", "g/cm³", "g/m³", "t/m³", "kg/L", "g/ml",
	[1105 - FIRST] = "g/L", "lb/in³", "lb/ft³", "lb/gal", "tn. sh./yd³", "°Twad",
	[1111 - FIRST] = "°Baum (hv)", "°Baum (lt)", "°API", "SGU", "kg/m", "mg/m", "tex",
	[1118 - FIRST] = "kg·m²", "kg·m/s", "N", "MN", "kN", "mN", "µN", "kg·m²/s", "N·m",
	[1127 - FIRST] = "MN·m", "kN·m", "mN·m", "Pa", "GPa", "MPa", "kPa", "mPa", "µPa",
	[1136 - FIRST] = "hPa", "bar", "mbar", "torr", "atm", "psi", "psia", "psig", "gf/cm²",
	[1145 - FIRST] = "kgf/cm²", "inH2O", "inH2O (4 °C)", "inH2O (68 °F)", "mmH2O",
	[1150 - FIRST] = "mmH2O (4 °C)", "mmH2O (68 °F)", "ftH2O", "ftH2O (4 °C)",
	[1154 - FIRST] = "ftH2O (68 °F)", "inHg", "inHg (0 °C)", "mmHg", "mmHg (0 °C)", "Pa·s",
	[1160 - FIRST] = "m²/s", "P", "cP", "St", "cSt", "N/m", "mN/m", "J", "EJ", "PJ", "TJ",
	[1171 - FIRST] = "GJ", "MJ", "kJ", "mJ", "W·h", "TW·h", "GW·h", "MW·h", "kW·h", "cal",
	[1181 - FIRST] = "kcal", "Mcal", "Btu", "datherm", "ft·lbf", "W", "TW", "GW", "MW", "kW",
	[1191 - FIRST] = "mW", "µW", "nW", "pW", "Mcal/h", "MJ/h", "Btu/h", "hp", "W/(m·K)",
	[1200 - FIRST] = "W/(m²·K)", "m²·K/W", "J/K", "kJ/K", "J/(kg·K)", "kJ/(kg·K)",
	[1206 - FIRST] = "J/kg", "MJ/kg", "kJ/kg", "A", "kA", "mA", "µA", "nA", "pA", "C", "MC",
	[1217 - FIRST] = "kC", "µC", "nC", "pC", "A·h", "C/m³", "C/mm³", "C/cm³", "kC/m³",
	[1226 - FIRST] = "mC/m³", "µC/m³", "C/m²", "C/mm²", "C/cm²", "kC/m²", "mC/m²",
	[1233 - FIRST] = "µC/m²", "V/m", "MV/m", "kV/m", "V/cm", "mV/m", "µV/m", "V", "MV",
	[1242 - FIRST] = "kV", "mV", "µV", "F", "mF", "µF", "nF", "pF", "F/m", "µF/m", "nF/m",
	[1253 - FIRST] = "pF/m", "C·m", "A/m²", "MA/m²", "A/cm²", "kA/m²", "A/m", "kA/m",
	[1261 - FIRST] = "A/cm", "T", "mT", "µT", "nT", "Wb", "mWb", "Wb/m", "kWb/m", "H", "mH",
	[1272 - FIRST] = "µH", "nH", "pH", "H/m", "µH/m", "nH/m", "A·m²", "N·m²/A", "Wb·m",
	[1281 - FIRST] = "Ω", "GΩ", "MΩ", "kΩ", "mΩ", "µΩ", "S", "kS", "mS", "µS",
	[1291 - FIRST] = "Ω·m", "GΩ·m", "MΩ·m", "kΩ·m", "Ω·cm", "mΩ·m",
	[1297 - FIRST] = "µΩ·m", "nΩ·m", "S/m", "MS/m", "kS/m", "mS/cm", "µS/mm", "1/H",
	[1305 - FIRST] = "sr", "W/sr", "W/(sr·m²)", "W/m²", "lm", "lm·s", "lm·h", "lm/m²",
	[1313 - FIRST] = "lm/W", "lx", "lx·s", "cd", "cd/m²", "g/s", "g/min", "g/h", "g/d",
	[1322 - FIRST] = "kg/s", "kg/min", "kg/h", "kg/d", "t/s", "t/min", "t/h", "t/d", "lb/s",
	[1331 - FIRST] = "lb/min", "lb/h", "lb/d", "tn. sh./s", "tn. sh./min", "tn. sh./h",
	[1337 - FIRST] = "tn. sh./d", "tn. l./s", "tn. l./min", "tn. l./h", "tn. l./d", "%",
	[1343 - FIRST] = "% sol/wt", "% sol/vol", "% stm qual", "°Plato", "m³/s", "m³/min",
	[1349 - FIRST] = "m³/h", "m³/d", "L/s", "L/min", "L/h", "L/d", "Ml/d", "ft³/s",
	[1357 - FIRST] = "ft³/min", "ft³/h", "ft³/d", "ft³/min std.", "ft³/h std.", "gal/s",
	[1363 - FIRST] = "gal/min", "gal/h", "gal/d", "Mgal/d", "Imp.gal/s", "Imp.gal/min",
	[1369 - FIRST] = "Imp.gal/h", "Imp.gal/d", "bbl/s", "bbl/min", "bbl/h", "bbl/d", "kW/m²",
	[1376 - FIRST] = "mW/m²", "µW/m²", "pW/m²", "Pa·s/m³", "N·s/m", "Pa·s/m", "B",
	[1383 - FIRST] = "dB", "mol", "kmol", "mmol", "µmol", "kg/mol", "g/mol", "m³/mol",
	[1391 - FIRST] = "dm³/mol", "cm³/mol", "L/mol", "J/mol", "kJ/mol", "J/(mol·K)",
	[1397 - FIRST] = "mol/m³", "mol/dm³", "mol/L", "mol/kg", "mmol/kg", "Bq", "MBq", "kBq",
	[1405 - FIRST] = "Bq/kg", "kBq/kg", "MBq/kg", "Gy", "mGy", "rad", "Sv", "mSv", "rem",
	[1414 - FIRST] = "C/kg", "mC/kg", "R", "1/J·m³",
	[1419 - FIRST] = "m³/C", "V/K", "mV/K", "pH", "ppm", "ppb", "ppth", "°Brix", "°Ball",
	[1428 - FIRST] = "proof/vol", "proof/mass", "lb/Imp.gal", "kcal/s", "kcal/min", "kcal/h",
	[1434 - FIRST] = "kcal/d", "Mcal/s", "Mcal/min", "Mcal/d", "kJ/s", "kJ/min", "kJ/h",
	[1441 - FIRST] = "kJ/d", "MJ/s", "MJ/min", "MJ/d", "Btu/s", "Btu/min", "Btu/d", "µgal/s",
	[1449 - FIRST] = "mgal/s", "kgal/s", "Mgal/s", "µgal/min", "mgal/min", "kgal/min",
	[1455 - FIRST] = "Mgal/min", "µgal/h", "mgal/h", "kgal/h", "Mgal/h", "µgal/d", "mgal/d",
	[1462 - FIRST] = "kgal/d", "µImp.gal/s", "mImp.gal/s", "kImp.gal/s", "MImp.gal/s",
	[1467 - FIRST] = "µImp.gal/min", "mImp.gal/min", "kImp.gal/min", "MImp.gal/min",
	[1471 - FIRST] = "µImp.gal/h", "mImp.gal/h", "kImp.gal/h", "MImp.gal/h", "µImp.gal/d",
	[1476 - FIRST] = "mImp.gal/d", "kImp.gal/d", "MImp.gal/d", "µbbl/s", "mbbl/s", "kbbl/s",
	[1482 - FIRST] = "Mbbl/s", "µbbl/min", "mbbl/min", "kbbl/min", "Mbbl/min", "µbbl/h",
	[1488 - FIRST] = "mbbl/h", "kbbl/h", "Mbbl/h", "µbbl/d", "mbbl/d", "kbbl/d", "Mbbl/d",
	[1495 - FIRST] = "µm³/s", "mm³/s", "km³/s", "Mm³/s", "µm³/min", "mm³/min",
	[1501 - FIRST] = "km³/min", "Mm³/min", "µm³/h", "mm³/h", "km³/h", "Mm³/h",
	[1507 - FIRST] = "µm³/d", "mm³/d", "km³/d", "Mm³/d", "cm³/s", "cm³/min", "cm³/h",
	[1514 - FIRST] = "cm³/d", "kcal/kg", "Btu/lb", "kl", "kl/min", "kl/h", "kl/d",
	[1551 - FIRST] = "S/cm", "µS/cm", "mS/m", "µS/m", "MΩ·cm", "kΩ·cm", "wt%", "mg/L",
	[1559 - FIRST] = "µg/L", "% sat", "vpm", "%vol", "ml/min", "mg/dm³",
	[1566 - FIRST] = "mg/m³", "ct", "lb (tr)", "oz (tr)", "fl oz (U.S.)",
	[1572 - FIRST] = "af", "m³ normal", "L normal", "m³ std.", "L std.", "ml/s", "ml/h",
	[1579 - FIRST] = "ml/d", "af/s", "af/min", "af/h", "af/d", "fl oz (U.S.)/s",
	[1585 - FIRST] = "fl oz (U.S.)/min", "fl oz (U.S.)/h", "fl oz (U.S.)/d", "m³/s normal",
	[1589 - FIRST] = "m³/min normal", "m³/h normal", "m³/d normal", "L/s normal",
	[1593 - FIRST] = "L/min normal", "L/h normal", "L/d normal", "m³/s std.", "m³/min std.",
	[1598 - FIRST] = "m³/h std.", "m³/d std.", "L/s std.", "L/min std.", "L/h std.",
	[1603 - FIRST] = "L/d std.", "ft³/s std.", "ft³/d std.", "oz/s", "oz/min", "oz/h",
	[1609 - FIRST] = "oz/d", "Paa", "Pag", "GPaa", "GPag", "MPaa", "MPag", "kPaa", "kPag",
	[1618 - FIRST] = "mPaa", "mPag", "µPaa", "µPag", "hPaa", "hPag", "gf/cm²a", "gf/cm²g",
	[1626 - FIRST] = "kgf/cm²a", "kgf/cm²g", "SD4 °C", "SD15 °C", "SD20 °C", "PS", "ppt",
	[1633 - FIRST] = "hl/s", "hl/min", "hl/h", "hl/d", "bbl (liq)/s", "bbl (liq)/min",
	[1639 - FIRST] = "bbl (liq)/h", "bbl (liq)/d", "bbl (fed)", "bbl (fed)/s", "bbl (fed)/min",
	[1644 - FIRST] = "bbl (fed)/h", "bbl (fed)/d", "var", "kvar", "Mvar", "var·h", "kvar·h",
	[1651 - FIRST] = "Mvar·h", "VA", "kVA", "MVA", "VA·h", "kVA·h", "MVA·h", "g", "mg",
	[1660 - FIRST] = "µg", "B", "kB", "MB", "GB", "TB", "KiB", "MiB", "GiB", "TiB", "m/s³",
	[1671 - FIRST] = "nS/m", "mH2O", "mH2O (4 °C)", "mH2O (68 °F)", "B/s", "kB/s", "MB/s",
	[1678 - FIRST] = "GB/s", "TB/s", "KiB/s", "MiB/s", "GiB/s", "TiB/s", "bit/s", "kbit/s",
	[1686 - FIRST] = "Mbit/s", "Gbit/s", "Tbit/s", "dBm", "dBµV", "°/s", "°/s²", "rad/s²",
	[1694 - FIRST] = "bit", "kbit", "Mbit", "Gbit", "µm/m", "mV/V", "g·cm²", "°/s³",
	[1702 - FIRST] = "mm/s²", "%/K", "°Ctd", "m/(s·K)", "kg/L normal", "1/K", "1/K²",
	[1709 - FIRST] = "kg/m³ normal", "r/s²", "r/s³", "rad/s³", "% Abs", "% T", "AU", "FAU",
	[1717 - FIRST] = "EBC", "FNU", "nS/cm",
};

/* clang-format on */

const char *iol_std_unit_symbol(uint32_t code)
{
	if (code == NO_UNIT)
		return "";
	if (code < FIRST || code - FIRST >= ARRAY_SIZE(symbols))
		return NULL;
	return symbols[code - FIRST];
}

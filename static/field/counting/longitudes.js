/** Whether a longitude has the wrong sign. The twin of `weirlog/rules/longitudes.py`. */

/** The longitudes of a project's sites, and of its time zone's city. @typedef {{sites: number[], zone: number}} Whereabouts */

const NEAR_A_SITE = 2;
const NEAR_THE_CITY = 15;

/** @param {number} longitude @param {number[]} others */
const gap = (longitude, others) =>
  Math.min(...others.map((other) => 180 - Math.abs(Math.abs(longitude - other) - 180)));

/** @param {number} longitude @param {number} zone */
const isFarFromZone = (longitude, zone) =>
  gap(longitude, [zone]) > Math.max(NEAR_THE_CITY, 2 * gap(-longitude, [zone]));

/** @param {number} longitude @param {Whereabouts} where */
export function hasWrongSign(longitude, where) {
  const sites = where.sites.filter((site) => !isFarFromZone(site, where.zone));
  if (sites.length) {
    const [asTyped, turned] = [gap(longitude, sites), gap(-longitude, sites)];
    if (asTyped <= Math.max(NEAR_A_SITE, turned)) return false;
    if (3 * turned < asTyped) return true;
  }
  return isFarFromZone(longitude, where.zone);
}

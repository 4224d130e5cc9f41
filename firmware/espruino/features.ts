/** As ../features.ts, for what differs from board to board. */

/** The keeper's topics: the plain total, and boards' requests for a new min. */
export const IS_KEEPER: boolean = true;
/** The user's own code, and the calls that it can make. */
export const WITH_USER_CODE: boolean = true;
/** The board must join a Wi-Fi network before it can reach the broker. */
export const WITH_WIFI: boolean = true;
/** The agent has a coefficient, so its device is told y, and not its share. */
export const WITH_COEFFICIENT: boolean = true;
/** The plan lets a running fleet be changed. Without that, the user's calls are refused. */
export const WITH_CHANGES: boolean = true;

/** What differs from board to board. The build sets each flag, and drops the code behind those that are false. */

/** Version 1's keeper's topics: the plain total, and boards' requests for a new min. */
export const IS_KEEPER: boolean = true;
/** The user's own code, and the calls that it can make. */
export const WITH_USER_CODE: boolean = true;
/** The board must join a Wi-Fi network before it can reach the broker. */
export const WITH_WIFI: boolean = true;
/** The agent has a coefficient, so its device is told y, and not its share. */
export const WITH_COEFFICIENT: boolean = true;
/** The plan lets a running fleet be changed. Without that, the user's calls are refused. */
export const WITH_CHANGES: boolean = true;
/** The board says why it has lost its broker, or restarts. */
export const WITH_LOG: boolean = true;
export const WITH_WATCHDOG: boolean = true;
/** See ports.ts. */
export const WITH_PORTS_CLOSED: boolean = true;
/** `net.connect` returns only once it has succeeded or failed. */
export const WITH_BLOCKING_DIAL: boolean = true;

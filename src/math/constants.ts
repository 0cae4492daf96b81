/** The speed of light, in metres a nanosecond. Also a wavelength in metres times its frequency in GHz. */
export const LIGHT_M_PER_NS = 0.299792458;

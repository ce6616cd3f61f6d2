import type { Endpoint } from "./endpoint";
import { POST_ENDPOINTS } from "./post-endpoints";
import { READ_ENDPOINTS } from "./read-endpoints";

export const API_BASE = "/api/v1";

export const ENDPOINTS: Endpoint[] = [...READ_ENDPOINTS, ...POST_ENDPOINTS];

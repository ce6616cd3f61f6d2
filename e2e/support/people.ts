export const PASSWORD = "a long test password";
export const ADMIN = "admin@office.example";
export const MANAGER = "manager@demo.example";
export const CLERK = "clerk@demo.example";
export const CUSTOMER = "customer@demo.example";

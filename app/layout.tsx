import "@fontsource-variable/inter";
import "./globals.css";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { Toaster } from "sonner";

export const metadata: Metadata = { title: { default: "Curbstop", template: "%s · Curbstop" } };

// Every page reads the database or the sign-in, so none can be made at build time.
export const dynamic = "force-dynamic";

export default function RootLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="en">
      <body>
        {children}
        <Toaster position="bottom-center" toastOptions={{ className: "font-sans" }} />
      </body>
    </html>
  );
}

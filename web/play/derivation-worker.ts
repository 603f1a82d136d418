import { DERIVATION_STYLE, derivationHtml } from "../../explain/index.js";
import type { DerivationService } from "./protocol.js";
import { networkWith } from "./worker/reading.js";
import { serve } from "./worker/serve.js";

serve({
  derive: (input, values) => ({
    html: derivationHtml(networkWith(input, values)),
    style: DERIVATION_STYLE,
  }),
} satisfies DerivationService);

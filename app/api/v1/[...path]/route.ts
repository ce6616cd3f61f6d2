import { answerApiRequest } from "@/lib/api/answer";
import { database } from "@/lib/platform/database";

const answer = (request: Request): Promise<Response> => answerApiRequest(database(), request, new Date());

export { answer as GET, answer as POST, answer as PUT, answer as PATCH, answer as DELETE };

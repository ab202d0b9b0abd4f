"""Jobs, their files, clients' requests, questions and confirmations."""

from rfexposure.api.resources.jobs import attachments, confirmations, jobs, messages, requests

routes = [*jobs.routes, *attachments.routes, *requests.routes, *messages.routes, *confirmations.routes]

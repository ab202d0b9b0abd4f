"""The lab's open jobs, and the client's part in them: requests, questions and the confirmation of declared data."""

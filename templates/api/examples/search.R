library(httr)

url <- "{{ site }}/api/v1/searches/"
response <- POST(url, body = list(motifs = "TGASTCA"), encode = "json")
search <- content(response, simplifyVector = TRUE)
if (http_error(response)) stop(search$detail)

matches <- search$results$matches[[1]]
print(head(matches[, c("target_name", "family", "e_value", "jaccard")]))

\ A ward needs one nurse on each of its 7 day shifts (8 hours) and 7 night shifts (12 hours).
\ That is 140 hours, and four nurses on 35 hours have exactly 140 to give. Yet no roster exists. Why not?
Minimize
 night_pay: 420 nights_senior + 360 nights_staff + 300 nights_junior + 390 nights_agency
Subject To
 cover_days:   days_senior + days_staff + days_junior + days_agency         >= 7
 cover_nights: nights_senior + nights_staff + nights_junior + nights_agency >= 7
 hours_senior: 8 days_senior + 12 nights_senior <= 35
 hours_staff:  8 days_staff  + 12 nights_staff  <= 35
 hours_junior: 8 days_junior + 12 nights_junior <= 35
 hours_agency: 8 days_agency + 12 nights_agency <= 35
Generals
 days_senior days_staff days_junior days_agency
 nights_senior nights_staff nights_junior nights_agency
End

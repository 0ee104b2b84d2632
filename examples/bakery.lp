\ A bakery plans five days of bread and cake, in trays.
\ Last week's plan was fine. This week's numbers were typed in, and now no plan exists.
Minimize
 cost: 3 stock(bread,mon) + 3 stock(bread,tue) + 3 stock(bread,wed) + 3 stock(bread,thu)
     + 2 stock(cake,mon) + 2 stock(cake,tue) + 2 stock(cake,wed) + 2 stock(cake,thu)
Subject To
 \ Oven hours: a tray of bread takes 0.25, a tray of cake 0.4.
 oven(mon): 0.25 bake(bread,mon) + 0.4 bake(cake,mon) <= 20
 oven(tue): 0.25 bake(bread,tue) + 0.4 bake(cake,tue) <= 20
 oven(wed): 2.5 bake(bread,wed) + 0.4 bake(cake,wed) <= 20
 oven(thu): 0.25 bake(bread,thu) + 0.4 bake(cake,thu) <= 20
 oven(fri): 0.25 bake(bread,fri) + 0.4 bake(cake,fri) <= 22
 \ Orders are met from the day's baking and from yesterday's stock.
 bread(mon): bake(bread,mon) - stock(bread,mon) = 44
 bread(tue): bake(bread,tue) + stock(bread,mon) - stock(bread,tue) = 41
 bread(wed): bake(bread,wed) + stock(bread,tue) - stock(bread,wed) = 46
 bread(thu): bake(bread,thu) + stock(bread,wed) - stock(bread,thu) = 48
 bread(fri): bake(bread,fri) + stock(bread,thu) = 57
 cake(mon): bake(cake,mon) - stock(cake,mon) = 16
 cake(tue): bake(cake,tue) + stock(cake,mon) - stock(cake,tue) = 18
 cake(wed): bake(cake,wed) + stock(cake,tue) - stock(cake,wed) = 17
 cake(thu): bake(cake,thu) + stock(cake,wed) - stock(cake,thu) = 21
 cake(fri): bake(cake,fri) + stock(cake,thu) = 26
Bounds
 stock(bread,mon) <= 15
 stock(bread,tue) <= 15
 stock(bread,wed) <= 15
 stock(bread,thu) <= 15
 stock(cake,mon) <= 10
 stock(cake,tue) <= 10
 stock(cake,wed) <= 10
 stock(cake,thu) <= 10
End

# source target weight
"#go" Łódź 7.0
=1+1 Ann 4.0
Ann "Bo, Jr." 2.5
"Bo, Jr." NA -1.0
NA "#go" 1e-300
Łódź =1+1 3.0
